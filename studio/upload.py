"""An uploaded recording, which is on disk only while it is worked on."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from ..ingest import audio
from ..ingest.cache import kept_in
from ..prosody import EntoaError, EntoaWarning
from .errors import TooLongError
from .schema import UPLOAD_LIMITS


class Upload(NamedTuple):
    """`notes` is filled, on leaving `uploaded`, with the warnings that were given meanwhile."""

    path: Path
    notes: list[str]


@contextmanager
def uploaded(data: bytes, scratch: Path, name: str = "the recording") -> Iterator[Upload]:
    """Yield the bytes as a file that messages call `name`. It and its alignment go in `scratch`."""
    if not data:
        raise EntoaError(f"{name} is empty; record again, or choose another file")
    if len(data) > UPLOAD_LIMITS.bytes:
        raise TooLongError(f"{name} is over {UPLOAD_LIMITS.bytes:,} bytes; cut it")
    with kept_in(scratch / "cache"):
        folder = Path(mkdtemp(dir=scratch)).resolve()
        # The content decides the format. The name only has to be that of a recording.
        upload = Upload(folder / "recording.wav", [])
        upload.path.write_bytes(data)
        with warnings.catch_warnings(record=True, action="always", category=EntoaWarning) as given:
            try:
                _check_length(upload.path, name)
                yield upload
            except TooLongError:
                raise
            except EntoaError as error:
                raise EntoaError(_renamed(error, upload.path, name)) from error
        own = (one.message for one in given if issubclass(one.category, EntoaWarning))
        upload.notes.extend(dict.fromkeys(_renamed(message, upload.path, name) for message in own))


def _check_length(path: Path, name: str) -> None:
    if (seconds := audio.duration(path)) > UPLOAD_LIMITS.seconds:
        raise TooLongError(
            f"{name} lasts {seconds:,.1f} s, and the limit is {UPLOAD_LIMITS.seconds} s;"
            " cut it, or use `entoa annotate`"
        )


def _renamed(message: object, path: Path, name: str) -> str:
    return str(message).replace(str(path), path.name).replace(path.name, name)
