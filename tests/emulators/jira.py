"""Two Jiras that others wrote, from PyPI: jira820 (Data Center) and backlot (Cloud, read-only)."""

import json
import os
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import pytest

from tests.needs import ROOT

_NO_TELEMETRY = {"BACKLOT_TELEMETRY": "0", "DO_NOT_TRACK": "1"}
_START_SECONDS = 300


@contextmanager
def jira820(folder):
    """Yields the environment that points Milepost at its project DEMO."""
    port = _free_port()
    settings = {"JIRA820_HOST": "127.0.0.1", "JIRA820_PORT": str(port), "JIRA820_PROJECT_KEY": "DEMO"}
    with _running([_program("jira820")], settings, folder, port):
        yield {"JIRA_URL": f"http://127.0.0.1:{port}", "JIRA_TOKEN": "any"}


@contextmanager
def backlot(folder, issues):
    """Yields the environment that points Milepost at these issues, given in backlot's corpus format."""
    program, port, corpus = _program("backlot"), _free_port(), folder / "corpus.jsonl"
    corpus.write_text("\n".join(map(json.dumps, issues)))
    settings = _NO_TELEMETRY | {"BACKLOT_DATA_DIR": str(folder / "data"), "BACKLOT_ADMIN_TOKEN": "backlot-secret"}
    subprocess.run([program, "import", corpus], env=os.environ | settings, cwd=folder, check=True)
    command = [program, "serve", "--host", "127.0.0.1", "--port", str(port), "--disable-telemetry"]
    with _running(command, settings, folder, port):
        url = f"http://127.0.0.1:{port}/atlassian"
        yield {"JIRA_URL": url, "JIRA_TOKEN": "backlot-secret", "JIRA_EMAIL": "bot@example.com"}


def _program(name):
    path = ROOT / ".tools" / name / "bin" / name
    return path if path.exists() else pytest.skip(f"{name} is not installed: run tests/tools/install-jira-emulators.sh")


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def _running(command, settings, folder, port):
    log = folder / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, env=os.environ | settings, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + _START_SECONDS
        while not _listens(port):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield
    finally:
        process.kill()
        process.wait()


def _listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
        return True
    return False
