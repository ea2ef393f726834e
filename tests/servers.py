"""Real Prefect servers on loopback, and commands run as a user runs them."""

import os
import subprocess
import sys
import time
from pathlib import Path

import httpx

PATIENCE_S = 300
SCRIPTS = Path(sys.executable).parent


def environment(**settings):
    """This process's, less whatever would lead to the developer's own server or workspace."""
    own = ("PREFECT_", "WYCENA_", "DO_NOT_TRACK")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return kept | {name: str(value) for name, value in settings.items()}


def command(env, program, *words, **options):
    line = [SCRIPTS / program, *map(str, words)]
    return subprocess.run(
        line, env=env, capture_output=True, text=True, timeout=PATIENCE_S, **options
    )


def eventually(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.5)
    return value


class Api:
    def __init__(self, url):
        self.url = url

    def call(self, path, body=None, method="POST"):
        def answered():
            answer = httpx.request(method, self.url + path, json=body, timeout=60, trust_env=False)
            # The server says this while its database is busy, and Prefect's client asks again too.
            return answer.status_code != httpx.codes.SERVICE_UNAVAILABLE and answer

        answer = eventually(answered)
        return answer.raise_for_status().content and answer.json()

    def runs(self, **wanted):
        runs = self.call("/flow_runs/filter", {"sort": "START_TIME_ASC"})
        return [run for run in runs if wanted.items() <= run.items()]

    def ended(self, **wanted):
        """The first such flow run to have ended, once there is one."""
        return eventually(lambda: [run for run in self.runs(**wanted) if run["end_time"]])[0]

    def tasks(self, run):
        found = self.call("/task_runs/filter", {"flow_runs": {"id": {"any_": [run["id"]]}}})
        return {task["name"]: task for task in found}

    def artifacts(self, run):
        found = self.call("/artifacts/filter", {"flow_runs": {"id": {"any_": [run["id"]]}}})
        return {artifact["key"]: artifact["data"] for artifact in found}

    def logs(self, run):
        found = self.call("/logs/filter", {"logs": {"flow_run_id": {"any_": [run["id"]]}}})
        return [log["message"] for log in found]

    def deployment(self, name):
        return self.call(f"/deployments/name/{name}/{name}", method="GET")

    def reschedule_monitoring(self, **changes):
        """The declared schedule would start a run in the middle of a test, by the wall clock."""
        monitoring = self.deployment("monitoring")
        [schedule] = monitoring["schedules"]
        self.call(f"/deployments/{monitoring['id']}/schedules/{schedule['id']}", changes, "PATCH")
