import pytest

from tests.monitored import Office


@pytest.fixture
def office(workspace):
    return Office(workspace)
