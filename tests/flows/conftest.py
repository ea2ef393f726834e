import pytest
from prefect.settings import PREFECT_HOME, temporary_settings

from flows.server import local_server
from tests.servers import Api


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    """A real server with its scheduler, on a free port of loopback."""
    home = tmp_path_factory.mktemp("prefect")
    with pytest.MonkeyPatch.context() as patch, temporary_settings({PREFECT_HOME: home}):
        patch.setenv("PREFECT_HOME", str(home))
        patch.setenv("PREFECT_SERVER_SERVICES_SCHEDULER_LOOP_SECONDS", "2")
        with local_server(temporary=False) as server:
            yield Api(server.api_url)


@pytest.fixture
def connected(api):
    """Flows in this process, and the `wycena` fixture's commands, use that server."""
    from flows.runtime import connected_to

    with connected_to(api.url):
        yield api
