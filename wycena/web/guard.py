"""Admits only this machine's browser, and only with the key. It wraps the socket too."""

from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wycena.language import phrase, translated

_REFUSAL = phrase("Open the workbench at the whole address that wycena printed when it started.")
_HEADERS = {
    # The browser itself then refuses to fetch anything from elsewhere. Vue needs `eval`.
    "Content-Security-Policy": (
        "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The key comes in the address once, and in a cookie from then on."""

    def __init__(self, app: ASGIApp, port: int, key: str) -> None:
        self.app, self._key = app, key
        self._hosts = {f"127.0.0.1:{port}", f"localhost:{port}"}
        # Browsers share cookies among a host's ports.
        self._cookie = f"wycena_key_{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        asked = HTTPConnection(scope)
        brings_key = self._is_key(asked.query_params.get("key"))
        has_key = brings_key or self._is_key(asked.cookies.get(self._cookie))
        if not (has_key and self._is_ours(asked)):
            return await _refuse(scope, receive, send)

        async def send_marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if brings_key:
                    cookie = f"{self._cookie}={self._key}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        return await self.app(scope, receive, send_marked)

    def _is_key(self, given: str | None) -> bool:
        return compare_digest((given or "").encode(errors="replace"), self._key.encode())

    def _is_ours(self, asked: HTTPConnection) -> bool:
        host = asked.headers.get("host")
        return host in self._hosts and asked.headers.get("origin") in (None, f"http://{host}")


async def _refuse(scope: Scope, receive: Receive, send: Send) -> None:
    if scope["type"] == "websocket":
        # Before it is accepted, this is answered with status 403.
        await send({"type": "websocket.close"})
    else:
        text = f"{translated(_REFUSAL, 'pl')}\n\n{_REFUSAL}\n"
        await PlainTextResponse(text, 403)(scope, receive, send)
