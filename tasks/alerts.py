"""Sends stored alerts as Prefect events."""

import time
from collections.abc import Sequence
from uuid import NAMESPACE_URL, UUID, uuid5

import httpx
from prefect import get_client
from prefect.events import Event, Resource

from schemas.monitoring import Alert
from tasks.step import log, step, warn
from wycena.store.monitoring import list_alerts, mark_sent
from wycena.workspace import Workspace

# The most events that the API lists in one answer.
_PAGE = 50
# The server writes the events it has taken every five seconds.
_RECORDING_TIMEOUT_S = 30


@step("send alerts")
def send_alerts(workspace: Workspace, *after: object) -> None:
    """An alert counts as sent once the server lists its event. A later run sends the others."""
    unsent = {_event_id(alert): alert for alert in list_alerts(workspace, unsent=True)}
    if not unsent:
        return
    recorded: set[UUID] = set()
    try:
        recorded |= _recorded(list(unsent))
        _post([_event(workspace, alert) for id_, alert in unsent.items() if id_ not in recorded])
        deadline = time.monotonic() + _RECORDING_TIMEOUT_S
        while len(recorded) < len(unsent) and time.monotonic() < deadline:
            time.sleep(0.5)
            recorded |= _recorded([id_ for id_ in unsent if id_ not in recorded])
    except httpx.HTTPError as error:
        warn(f"The server did not take the alerts' events: {error}")
    if recorded:
        mark_sent(workspace, [unsent[id_] for id_ in recorded])
    log(f"Alerts sent as events: {len(recorded)} of {len(unsent)}.")


def _event_id(alert: Alert) -> UUID:
    """The same each time, so that a later run can tell whether the server has the event."""
    return uuid5(NAMESPACE_URL, f"wycena:alert:{alert.alert_id}:{alert.created_at.isoformat()}")


def _event(workspace: Workspace, alert: Alert) -> Event:
    # Prefect refuses a label of over 500 characters.
    name = alert.subject[:400]
    return Event(
        id=_event_id(alert),
        event=f"wycena.alert.{alert.code}",
        resource=Resource(
            {
                "prefect.resource.id": f"wycena.{alert.subject_kind}.{name}",
                "prefect.resource.name": name,
            }
        ),
        payload=alert.model_dump(mode="json", exclude={"occasion", "sent_at"})
        | {"home": str(workspace.home)},
    )


def _post(events: Sequence[Event]) -> None:
    with get_client(sync_client=True) as client:
        for start in range(0, len(events), _PAGE):
            page = [event.model_dump(mode="json") for event in events[start : start + _PAGE]]
            client.request("POST", "/events", json=page)


def _recorded(ids: Sequence[UUID]) -> set[UUID]:
    found: set[UUID] = set()
    with get_client(sync_client=True) as client:
        for start in range(0, len(ids), _PAGE):
            wanted = {"id": {"id": [str(id_) for id_ in ids[start : start + _PAGE]]}}
            answer = client.request("POST", "/events/filter", json={"filter": wanted})
            found |= {UUID(event["id"]) for event in answer.json()["events"]}
    return found
