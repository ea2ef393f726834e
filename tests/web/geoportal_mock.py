"""Stands for Geoportal on loopback. Its habits are those that other projects' clients allow for."""

import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from PIL import Image

PARCEL = "142601_2.0001.7/3"
# 40 m by 30 m.
_OUTLINE = "POLYGON((601000 451000,601040 451000,601040 451030,601000 451030,601000 451000))"
_ANSWERS = {
    PARCEL: f"0\nSRID=2180;{_OUTLINE}\n",
    "142601_2.0001.1": "<html>Przerwa techniczna</html>",
    "142601_2.0001.2": f"0\nSRID=2180;{_OUTLINE}\nSRID=2180;{_OUTLINE}\n",
    "142601_2.0001.3": "0\nSRID=4326;POLYGON((21 52,22 52,22 53,21 52))\n",
}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, asked = urlsplit(self.path), self.server.asked
        query = dict(parse_qsl(address.query))
        is_repeated = (address.path, query) in asked
        asked.append((address.path, query))
        if "id" in query:
            self._send(200, "text/plain", _ANSWERS.get(query["id"], "-1 brak wyników\n").encode())
        elif "ORTO" in address.path and not is_repeated:
            self._send(404)
        elif address.path.startswith("/cgi-bin/"):
            self._send(302, Location=f"/mirror?{address.query}")
        elif "Planow" in address.path:
            self._send(200, "text/xml", b"<ServiceExceptionReport/>")
        else:
            Image.new("RGB", (8, 8), "#a9bd93").save(picture := io.BytesIO(), "PNG")
            self._send(200, "image/png", picture.getvalue())

    def _send(self, status, kind="text/plain", content=b"", **headers):
        self.send_response(status)
        for name, value in {
            "Content-Type": kind,
            "Content-Length": len(content),
            **headers,
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def mock_geoportal():
    """`asked` lists each request's path and query."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.asked, server.address = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
