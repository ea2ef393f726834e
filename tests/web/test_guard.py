"""Requests to the test's own workbench, with and without what the guard asks for."""

import httpx
import pytest

pytestmark = pytest.mark.slow

POLLING = "/_nicegui_ws/socket.io/?EIO=4&transport=polling"
SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture(scope="module")
def cookie(server):
    answer = httpx.get(server.address.replace("/?", "/favicon.ico?"), trust_env=False)
    assert "HttpOnly; SameSite=Strict" in answer.headers["set-cookie"]
    return {"Cookie": answer.headers["set-cookie"].partition(";")[0]}


def status(server, path, headers):
    headers = headers | (UPGRADE if path == SOCKET else {})
    with httpx.stream(
        "GET", server.origin + path, headers=headers, trust_env=False, timeout=60
    ) as answer:
        return answer.status_code


@pytest.mark.parametrize(("path", "admitted"), [("/subject", 200), (POLLING, 200), (SOCKET, 101)])
def test_only_the_key_with_our_host_and_origin_is_admitted(server, cookie, path, admitted):
    port = server.origin.rpartition(":")[2]
    assert status(server, path, cookie | {"Origin": server.origin}) == admitted
    for headers in (
        {},
        {"Cookie": cookie["Cookie"][:-1]},
        cookie | {"Host": f"other.invalid:{port}"},
        cookie | {"Origin": "http://other.invalid"},
        cookie | {"Origin": "http://127.0.0.1"},
        cookie | {"Origin": "null"},
    ):
        assert status(server, path, headers) == 403, headers


@pytest.mark.parametrize("query", ["key=", "key=żółw", "key=%ff"])
def test_a_wrong_key_is_refused(server, query):
    assert status(server, f"/?{query}", {}) == 403


def test_a_file_beside_the_workspace_is_not_opened(server, cookie):
    (server.workspace.home.parent / "other.yaml").write_text("id: x\ntitle: Cudzy\n")
    address = f"{server.origin}/subject?file=../other.yaml"
    page = httpx.get(address, headers=cookie, trust_env=False, timeout=60).text
    assert "poza katalogiem" in page and "Cudzy" not in page
