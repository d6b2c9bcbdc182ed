"""Refusing, before any route, a request that is unauthorised, foreign, oversized or mistyped."""

import json
import re
from base64 import b64decode
from hashlib import sha256
from hmac import compare_digest

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .schema import UPLOAD_LIMITS

HEALTH_ROUTE = "/v1/health"
UPLOAD_ROUTE = "/v1/recording"
TAKES_ROUTE = "/v1/takes"
MOST_BODY_BYTES = 64 * 1024
# Base64 takes four bytes for three.
MOST_TAKES_BYTES = 2 * UPLOAD_LIMITS.bytes * 4 // 3 + MOST_BODY_BYTES
LONGEST_DETAIL = 600

# Any port will do, so that a tunnel to the service works.
_LOCAL = r"(127(\.\d{1,3}){3}|localhost|\[::1\])(:\d{1,5})?"
_LOCAL_HOST = re.compile(_LOCAL, re.IGNORECASE)
_LOCAL_ORIGIN = re.compile(f"https?://{_LOCAL}", re.IGNORECASE)
# None of these is a type that a form can send.
_RECORDING = re.compile("(audio|video)/.+|application/(octet-stream|ogg)")


def refusal(status: int, detail: str) -> Response:
    line = " ".join(detail.split())
    if len(line) > LONGEST_DETAIL:
        line = f"{line[: LONGEST_DETAIL // 2]}…{line[-LONGEST_DETAIL // 2 :]}"
    # Escaping to ASCII lets the detail quote input that is not valid Unicode.
    return Response(json.dumps({"detail": line}), status, media_type="application/json")


class Guard:
    """Another site's page can reach a local port too, by its own name or through the browser.

    With a `token`, the service may go by any name, since a page that borrows one has no token.
    """

    def __init__(self, app: ASGIApp, token: str | None = None) -> None:
        self._app = app
        self._token = token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = Request(scope, receive)
        if refused := self._if_stranger(request) or _if_other_site(request.headers):
            return await refused(scope, receive, send)
        is_upload = scope["path"] == UPLOAD_ROUTE
        most_json = MOST_TAKES_BYTES if scope["path"] == TAKES_ROUTE else MOST_BODY_BYTES
        try:
            body = await _read(request, UPLOAD_LIMITS.bytes if is_upload else most_json)
        except ClientDisconnect:
            return None
        kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        refused = _if_no_recording(kind, body) if is_upload else _if_no_json(kind, body, most_json)
        if refused:
            return await refused(scope, receive, send)
        return await self._app(scope, _replaying(body, receive), send)

    def _if_stranger(self, request: Request) -> Response | None:
        if self._token is None:
            return _if_other_host(request.headers)
        if request.method == "GET" and request.scope["path"] == HEALTH_ROUTE:
            return None
        return _if_without(self._token, request.headers)


def _if_without(token: str, headers: Headers) -> Response | None:
    offered = _offered_token(headers.get("authorization", ""))
    # Digests are of one length, so that the time taken does not even tell the token's.
    if compare_digest(sha256(offered).digest(), sha256(token.encode()).digest()):
        return None
    refused = refusal(
        401,
        "the token is missing or wrong; send the header `Authorization: Bearer TOKEN`,"
        " or in a browser give it as the password, under any name",
    )
    refused.headers.append("WWW-Authenticate", 'Bearer realm="entoa"')
    # This makes a browser ask for it, and then send it with each of the page's requests.
    refused.headers.append("WWW-Authenticate", 'Basic realm="entoa"')
    return refused


def _offered_token(authorization: str) -> bytes:
    """Return a bearer token or a password, or else nothing."""
    scheme, _, credentials = authorization.partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip().encode()
    if scheme.lower() != "basic":
        return b""
    try:
        return b64decode(credentials).partition(b":")[2]
    except ValueError:
        return b""


def _if_other_host(headers: Headers) -> Response | None:
    if _LOCAL_HOST.fullmatch(headers.get("host", "")):
        return None
    return refusal(400, "the Host header is not this machine's; use 127.0.0.1 or localhost")


def _if_other_site(headers: Headers) -> Response | None:
    origin = headers.get("origin")
    if origin is None or _LOCAL_ORIGIN.fullmatch(origin):
        return None
    host = headers.get("host", "").lower()
    if origin.lower() in (f"http://{host}", f"https://{host}"):
        return None
    return refusal(403, "pages of other sites may not use this service")


async def _read(request: Request, most_bytes: int) -> bytes:
    """Read no further than it takes to know that the body is too long, whatever it declares."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most_bytes:
            break
    return bytes(body)


def _if_no_recording(kind: str, body: bytes) -> Response | None:
    if len(body) > UPLOAD_LIMITS.bytes:
        limit = f"{UPLOAD_LIMITS.bytes:,} bytes"
        return refusal(413, f"the recording is over {limit}; cut it, or use `entoa annotate`")
    if body and not _RECORDING.fullmatch(kind):
        return refusal(415, "the body must be the audio file; send it with Content-Type: audio/wav")
    return None


def _if_no_json(kind: str, body: bytes, most_bytes: int) -> Response | None:
    if len(body) > most_bytes:
        return refusal(413, f"the body is over {most_bytes:,} bytes; send it in parts")
    if body and kind != "application/json":
        return refusal(415, "the body must be JSON; send it with Content-Type: application/json")
    return None


def _replaying(body: bytes, receive: Receive) -> Receive:
    waiting: list[Message] = [{"type": "http.request", "body": body}]

    async def replay() -> Message:
        return waiting.pop() if waiting else await receive()

    return replay
