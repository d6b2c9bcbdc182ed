"""The routes: the API under /v1, and the page."""

import asyncio
import json
import re
from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import asynccontextmanager
from functools import partial
from importlib.resources import files
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

from fastapi import APIRouter, FastAPI, HTTPException, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.requests import ClientDisconnect

from .. import __version__, render
from ..engine.voice import Voice
from ..language import Lexicon
from ..prosody import EntoaError, Seconds
from . import costs
from .errors import NotShortError, ServiceError, TooLongError
from .guard import HEALTH_ROUTE, TAKES_ROUTE, UPLOAD_ROUTE, Guard, refusal
from .lanes import Lanes
from .schema import (
    MOST_CHARACTERS,
    Ask,
    Catalogue,
    ComparedTakes,
    Health,
    Melodies,
    RecordingAsk,
    Refusal,
    SourceAsk,
    SourceCard,
    TakesAsk,
)
from .service import Service
from .workers import Result, Task

MOST_WARNINGS, LONGEST_WARNING = 5, 240
MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "npy": "application/octet-stream",
    "lf0": "application/octet-stream",
    "png": "image/png",
    "svg": "image/svg+xml",
    "wav": "audio/wav",
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
}
PAGE_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; media-src blob:;"
    " frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}

_PACKAGE = files(__name__.rpartition(".studio")[0])
_ASSETS = {
    **{name: _PACKAGE / "render/report/assets" / name for name in ("theme.css", "drawing.js")},
    **{asset.name: asset for asset in (_PACKAGE / "studio/assets").iterdir()},
}
_REFUSALS: dict[int | str, dict[str, Any]] = {
    413: {"model": Refusal, "description": "The body, the text or the result is too long"},
    "4XX": {"model": Refusal, "description": "Bad input"},
    503: {"model": Refusal, "description": "Too much is waiting; see Retry-After"},
}
_FIELDS = {
    UPLOAD_ROUTE: RecordingAsk.model_fields,
    TAKES_ROUTE: TakesAsk.model_fields,
    "/v1/source": SourceAsk.model_fields,
}
_FILE = {"schema": {"type": "string", "format": "binary"}}

api = APIRouter(prefix="/v1", responses=_REFUSALS)
pages = APIRouter(include_in_schema=False)


def create_app(
    voices: Sequence[Voice] = (),
    workers: int = 1,
    *,
    lexicon: Lexicon | str | PathLike[str] | None = None,
    piper: str | PathLike[str] | None = None,
    token: str | None = None,
) -> FastAPI:
    """Return the service, with these voices beside the bundled ones. The rest are its flags."""
    if token is not None and not re.fullmatch("[!-~]+", token):
        raise EntoaError("the token cannot go in a header; use ASCII letters, digits and signs")
    # FastAPI's own documentation pages load their scripts from the network.
    app = FastAPI(
        title="entoa", version=__version__, docs_url=None, redoc_url=None, lifespan=_running
    )
    app.state.lanes = Lanes(Service(voices, lexicon, piper), workers)
    app.state.token = token
    app.add_middleware(Guard, token=token)
    app.exception_handler(EntoaError)(_refused)
    app.exception_handler(ClientDisconnect)(_gone)
    app.exception_handler(RequestValidationError)(_bad_request)
    app.include_router(api)
    app.include_router(pages)
    if token is not None:
        _describe_token(app.openapi())
    return app


def _describe_token(description: dict[str, Any]) -> None:
    """Add to the OpenAPI description that every route but the health check needs the token."""
    description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    description["security"] = [{"token": []}]
    description["paths"][HEALTH_ROUTE]["get"]["security"] = []


@asynccontextmanager
async def _running(app: FastAPI) -> AsyncIterator[None]:
    lanes: Lanes = app.state.lanes
    lanes.short.start()
    try:
        yield
    finally:
        await lanes.long.stop()
        await lanes.short.stop()


@api.get("/health", operation_id="health")
async def health(request: Request) -> Health:
    """Answers at once, however busy the workers are."""
    return request.app.state.lanes.health()


@api.get("/voices", operation_id="voices")
async def voices(request: Request) -> Catalogue:
    """The voices, and the languages, models, modalities and formats that a request can name."""
    return await _run(request, Service.catalogue, costs.LEAST)


@api.post("/contour", operation_id="contour", response_model=dict[str, Any])
async def contour(ask: Ask, request: Request) -> Response:
    """What `entoa predict --json` prints: words, phonic groups, timed phones and F0 points."""
    return await _answer(request, ask, "json")


@api.post(
    "/speech",
    operation_id="speech",
    response_class=Response,
    responses={200: {"content": {"audio/wav": _FILE}}},
)
async def speech(ask: Ask, request: Request) -> Response:
    """The text spoken with its contour, on the same time axis, as 16-bit mono WAV."""
    return await _answer(request, ask, "wav")


@api.post(
    "/export/{format}",
    operation_id="export",
    response_class=Response,
    responses={200: {"content": {"*/*": _FILE}}},
)
async def export(format: str, ask: Ask, request: Request) -> Response:
    """The contour as a file, in one of the `formats` that /v1/voices lists."""
    format = render.format_named(format)
    response = await _answer(request, ask, format)
    response.headers["Content-Disposition"] = f'attachment; filename="contour.{format}"'
    return response


@api.post(
    "/recording",
    operation_id="recording",
    openapi_extra={"requestBody": {"required": True, "content": {"audio/*": _FILE}}},
)
async def recording(ask: Annotated[RecordingAsk, Query()], request: Request) -> Melodies:
    """The body's own pitch, its stylised copy and, with text, the model's melody. None is kept."""
    _check_text(ask.text, ask.variant)
    audio = await request.body()
    # The folder is not the worker's own, as a worker that is stopped cannot tidy up.
    with TemporaryDirectory(prefix="entoa-") as scratch:
        task = partial(Service.melodies, ask=ask, recording=audio, scratch=Path(scratch))
        return await _run(request, task, costs.RECORDING)


@api.post("/takes", operation_id="takes")
async def takes(ask: TakesAsk, request: Request) -> ComparedTakes:
    """One take of a text against another, syllable by syllable. Neither is kept."""
    _check_text(ask.text)
    with TemporaryDirectory(prefix="entoa-") as scratch:
        task = partial(Service.compared, ask=ask, scratch=Path(scratch))
        return await _run(request, task, costs.RECORDING)


@api.get("/source", operation_id="source")
async def source(ask: Annotated[SourceAsk, Query()], request: Request) -> SourceCard:
    """The words that a voice's pattern was said with and, if asked, that stretch of its audio."""
    cost = costs.SOURCE_SOUND if ask.sound else costs.LEAST
    return await _run(request, partial(Service.source, ask=ask), cost)


@pages.get("/")
@pages.get("/assets/{name}")
def asset(name: str = "index.html") -> Response:
    if name not in _ASSETS:
        raise HTTPException(404)
    media_type = MEDIA_TYPES[name.rpartition(".")[2]]
    return Response(_ASSETS[name].read_bytes(), media_type=media_type, headers=PAGE_HEADERS)


def _check_text(text: str, variant: int = 1) -> None:
    if len(text) > MOST_CHARACTERS:
        raise TooLongError(f"the text is over {MOST_CHARACTERS:,} characters; send it in parts")
    # A variant is found after all the better ones.
    if len(text) * variant > MOST_CHARACTERS:
        raise TooLongError(f"the text is too long for variant {variant}; send it in parts")


async def _answer(request: Request, ask: Ask, format: str) -> Response:
    _check_text(ask.text, ask.variant)
    task = partial(Service.rendered, ask=ask, format=format)
    cost = costs.cost_of(ask, format)
    try:
        content, warnings = await _run(request, partial(task, if_short=cost <= costs.SHORT), cost)
    except NotShortError as found:
        content, warnings = await _run(request, partial(task, if_short=False), found.cost)
    response = Response(content, media_type=MEDIA_TYPES.get(format, "text/plain"))
    if warnings := warnings[:MOST_WARNINGS]:
        response.headers["Entoa-Warnings"] = json.dumps([w[:LONGEST_WARNING] for w in warnings])
    return response


async def _run(request: Request, task: Task[Result], cost: Seconds) -> Result:
    async def departure() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass

    try:
        return await request.app.state.lanes.for_cost(cost).run(task, cost, departure)
    except asyncio.CancelledError:
        raise HTTPException(503, "the service is stopping") from None


async def _refused(_: Request, error: EntoaError) -> Response:
    if not isinstance(error, ServiceError):
        return refusal(422, str(error))
    response = refusal(error.status, str(error))
    response.headers.update(error.headers)
    return response


async def _gone(_: Request, __: ClientDisconnect) -> Response:
    return refusal(400, "the client has gone")


async def _bad_request(request: Request, error: RequestValidationError) -> Response:
    fields = _FIELDS.get(request.scope["path"], Ask.model_fields)
    return refusal(422, "; ".join(_cause(fault, fields) for fault in error.errors()))


def _cause(fault: dict[str, Any], fields: Iterable[str]) -> str:
    if fault["type"] == "json_invalid":
        return f"the body is not JSON: {fault['ctx']['error']} at character {fault['loc'][-1]}"
    if fault["type"] == "extra_forbidden":
        return f"{fault['loc'][-1]}: no such field; the fields are {', '.join(fields)}"
    field = ".".join(map(str, fault["loc"][1:] or fault["loc"]))
    return f"{field}: {fault['msg']}"
