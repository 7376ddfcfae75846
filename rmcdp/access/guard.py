"""What stands before the dashboard. With a password set, only a browser that has logged in gets past it."""

from pathlib import Path
from urllib.parse import parse_qs

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, HTTPConnection, Request
from starlette.responses import RedirectResponse, Response
from starlette.status import WS_1008_POLICY_VIOLATION
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rmcdp.access.guesses import GUESSES, TooManyTriesError
from rmcdp.access.pages import html_page, notice_page
from rmcdp.access.password import LOG_IN_SECONDS, OfficePassword, StoredPassword
from rmcdp.model.faults import InputError

_MOST_FORM_BYTES = 4096
_CLOSE = {"type": "websocket.close", "code": WS_1008_POLICY_VIOLATION}
_CURE = "On the computer that runs rmcdp, delete that file or run “rmcdp password”. Your days are unharmed."


class Guard:
    """It lists no addresses to protect, so whatever Streamlit serves, now or later, is behind it."""

    def __init__(self, app: ASGIApp, folder: Path) -> None:
        self._dashboard, self._password = app, OfficePassword(folder)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._dashboard(scope, receive, send)
        elif scope["type"] == "websocket":
            await self._serve_socket(HTTPConnection(scope), receive, send)
        else:
            answer = await self._answer_to(Request(scope, receive))
            await answer(scope, receive, send)

    async def _answer_to(self, request: Request) -> ASGIApp:
        try:
            stored = self._password.stored()
        except InputError as error:
            return notice_page(503, "The password cannot be checked", str(error), _CURE)
        is_log_in = request.method == "POST" and "x-www-form-urlencoded" in request.headers.get("content-type", "")
        if stored is None or self._is_logged_in(request, stored):
            # A second tab may still show the form.
            return _back_to_the_page(request) if is_log_in else self._dashboard
        return await self._log_in(request, stored) if is_log_in else html_page("log_in", 401, problem=None)

    async def _log_in(self, request: Request, stored: StoredPassword) -> Response:
        """The form is sent to the address that was asked for, so a bookmark leads to its page."""
        typed, computer = await _typed_password(request), request.client.host if request.client else ""
        try:
            is_right = await run_in_threadpool(GUESSES.is_right, stored, typed, computer)
        except TooManyTriesError as error:
            refusal = html_page("log_in", 429, problem=str(error))
            refusal.headers["Retry-After"] = str(error.seconds)
            return refusal
        if not is_right:
            return html_page("log_in", 401, problem="That is not the password.")
        answer = _back_to_the_page(request)
        is_https = request.scope["scheme"] == "https"
        cookie = self._password.cookie_name, stored.new_log_in()
        answer.set_cookie(*cookie, max_age=LOG_IN_SECONDS, httponly=True, samesite="lax", secure=is_https)
        return answer

    async def _serve_socket(self, connection: HTTPConnection, receive: Receive, send: Send) -> None:
        """Every message is checked, as the password may be set or changed while the socket is open."""
        is_closed = False

        async def is_still_admitted() -> bool:
            nonlocal is_closed
            if not is_closed and not self._admits(connection):
                is_closed = True
                await send(_CLOSE)
            return not is_closed

        async def checked_receive() -> Message:
            message = await receive()
            if message["type"] == "websocket.disconnect" or await is_still_admitted():
                return message
            return _CLOSE | {"type": "websocket.disconnect"}

        async def checked_send(message: Message) -> None:
            if await is_still_admitted():
                await send(message)

        if await is_still_admitted():
            await self._dashboard(connection.scope, checked_receive, checked_send)

    def _admits(self, connection: HTTPConnection) -> bool:
        try:
            stored = self._password.stored()
        except InputError:
            return False
        return stored is None or self._is_logged_in(connection, stored)

    def _is_logged_in(self, connection: HTTPConnection, stored: StoredPassword) -> bool:
        return stored.log_in_id(connection.cookies.get(self._password.cookie_name, "")) is not None


def _back_to_the_page(request: Request) -> Response:
    # A query alone keeps the path, and cannot lead to another server.
    return RedirectResponse(f"?{request.scope['query_string'].decode('latin-1')}", 303)


async def _typed_password(request: Request) -> str:
    body = b""
    try:
        async for piece in request.stream():
            body += piece
            if len(body) > _MOST_FORM_BYTES:
                return ""
    except ClientDisconnect:
        return ""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0]
