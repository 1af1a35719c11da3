"""Real servers, workers and Redis as child processes on loopback, for the service's tests and its benchmark."""

import atexit
import hashlib
import hmac
import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import requests
from prometheus_client.parser import text_string_to_metric_families

from milepost.adapters.github.markers import replied_to
from tests.needs import ROOT, program

SECRET = "a webhook secret for tests"
MILEPOST = (sys.executable, "-m", "milepost.plugin")
NO_SCHEDULE = "--schedule", "0 0 29 2 *"
PATIENCE_SECONDS = 240  # A first start compiles the solver's kernels.

_unheard = socket.socket()
_unheard.bind(("127.0.0.1", 0))
atexit.register(_unheard.close)
NOWHERE = f"127.0.0.1:{_unheard.getsockname()[1]}"
"""Refuses every connection: the port is ours, and is never listened on."""


def eventually(check, seconds=PATIENCE_SECONDS):
    """The first true result of check()."""
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.02)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def process_status(pid):
    """The fields of /proc/PID/stat from the state on, or nothing if the process is gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_running(pid):
    return process_status(pid)[:1] not in ([], ["Z"])


def answers(project, issue, comment_id):
    """The bot's replies to a comment on GitHub."""
    return [text for text in project.bot_comments(issue) if replied_to(text) == comment_id]


def signature(body, secret=SECRET):
    return "sha256=" + hmac.new(secret.encode(), body, hashlib.sha256).hexdigest()


def delivery(source, comment=None):
    """The path, body and headers of a signed webhook about a new comment, or else about a changed issue."""
    tracker, _, name = source.partition(":")
    if tracker == "github":
        payload = {"action": "created" if comment else "edited", "repository": {"full_name": name}}
        headers, signed_in = {"X-GitHub-Event": "issue_comment" if comment else "issues"}, "X-Hub-Signature-256"
    else:
        payload = {
            "webhookEvent": "comment_created" if comment else "jira:issue_updated",
            "issue": {"key": f"{name}-1"},
        }
        headers, signed_in = {}, "X-Hub-Signature"
    # Real deliveries carry about this much that the server has no use for.
    body = json.dumps(payload | {"comment": comment and {"body": comment}, "unread": ["x" * 40] * 200}).encode()
    return f"/webhooks/{tracker}", body, headers | {signed_in: signature(body), "Content-Type": "application/json"}


class Program:
    """A child process whose log lines are collected. It inherits no credentials and knows no real tracker."""

    def __init__(self, *command, environment=()):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("GITHUB_", "GH_", "JIRA_", "MILEPOST_"))}
        defaults = {"GITHUB_API_URL": f"http://{NOWHERE}", "MILEPOST_WEBHOOK_SECRET": SECRET}
        self._command, self._environment = [str(word) for word in command], inherited | defaults | dict(environment)
        self.lines = []

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self._first_line = len(self.lines)
        self.process = subprocess.Popen(
            self._command, env=self._environment, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
        threading.Thread(target=self._collect, args=(self.process.stderr,), daemon=True).start()

    def _collect(self, stream):
        with stream:
            for line in stream:
                self.lines.append(line)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def events(self, name, *, ever=False, **fields):
        """Log records since the latest start, or ever."""
        lines = self.lines[0 if ever else self._first_line :]
        records = (json.loads(line) for line in lines if line.startswith("{") and f'"{name}"' in line)
        return [record for record in records if record["event"] == name and fields.items() <= record.items()]

    def await_event(self, name, count=1, **fields):
        def arrived():
            assert self.process.poll() is None, "".join(self.lines)
            return self.events(name, **fields)[count - 1 :]

        return eventually(arrived)[0]

    def turn_processes(self):
        pids = (event["pid"] for event in self.events("worker ready"))
        return [pid for pid in pids if is_running(pid) and process_status(pid)[1:2] == [str(self.process.pid)]]


class Worker(Program):
    def __init__(self, redis, environment):
        super().__init__(*MILEPOST, "worker", "--broker", redis.url, environment=environment)


class Server(Program):
    def __init__(self, *options, environment=(), port=None):
        """Whatever the options say, it listens on loopback."""
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        address = "--host", "127.0.0.1", "--port", self.port
        super().__init__(*MILEPOST, "serve", *options, *address, environment=environment)

    def deliver(self, source, comment=None):
        path, body, headers = delivery(source, comment)
        return requests.post(self.url + path, data=body, headers=headers, timeout=10)

    def metric(self, name, **labels):
        return metric(requests.get(f"{self.url}/metrics", timeout=10).text, name, **labels)

    def is_idle(self):
        text = requests.get(f"{self.url}/metrics", timeout=10).text
        busy = metric(text, "milepost_projects_waiting") + metric(text, "milepost_projects_running")
        return metric(text, "milepost_turns_total") > 0 and not busy


def metric(text, name, **labels):
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return sum(sample.value for sample in samples if sample.name == name and labels.items() <= sample.labels.items())


class Redis(Program):
    """Keeps nothing on disk, so killing it loses everything."""

    def __init__(self, *options):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        super().__init__(program("redis-server"), "--save", "", *options, "--bind", "127.0.0.1", "--port", self.port)

    def start(self):
        super().start()
        eventually(self._accepts)

    def _accepts(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
