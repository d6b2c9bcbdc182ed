"""Why a request gets no answer, where that takes a status or a header of its own."""

from ..prosody import EntoaError, Seconds


class ServiceError(EntoaError):
    status = 500

    @property
    def headers(self) -> dict[str, str]:
        return {}


class WorkerError(ServiceError):
    """A worker ended in the middle of a task."""


class TooLongError(ServiceError):
    """A request that is over one of the service's limits."""

    status = 413


class BusyError(ServiceError):
    """Too much work is waiting. `seconds` is how long until there may be room."""

    status = 503

    def __init__(self, seconds: int) -> None:
        super().__init__(f"the service is busy; try again in {seconds} s, or give it --workers")
        self.seconds = seconds

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.seconds)}


class NoVariantError(ServiceError):
    """The voice has fewer renditions of a text than the variant that was `asked` for."""

    status = 422

    def __init__(self, asked: int, last: int) -> None:
        super().__init__(asked, last)
        self.asked = asked
        self.last = last

    def __str__(self) -> str:
        return f"there is no variant {self.asked} of this text; the last is {self.last}"

    @property
    def headers(self) -> dict[str, str]:
        return {"Entoa-Variants": str(self.last)}


class NotShortError(ServiceError):
    """A request that was taken for a short one turns out to cost this much."""

    def __init__(self, cost: Seconds) -> None:
        super().__init__(cost)
        self.cost = cost
