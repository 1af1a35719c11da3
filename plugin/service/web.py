"""The routes."""

from collections.abc import Callable
from typing import Any

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from .deliveries import Hint, bears_secret, github_hint, is_signed, jira_hint, parse_payload
from .dispatch import Dispatcher
from .metrics import Metrics
from .roster import Roster

MAX_BODY_BYTES = 2 * 1024 * 1024

# Trackers show these answers in their delivery logs, which is where people look when nothing happens.
_ANSWERS = {
    "accepted": (202, "A turn will follow."),
    "ignored": (202, "This event needs no turn."),
    "not_served": (202, "This server does not serve that project."),
    "malformed": (400, "The body is not a JSON object."),
    "unsigned": (401, "The signature is missing or wrong. The webhook's secret must be MILEPOST_WEBHOOK_SECRET."),
}


def create_app(secret: bytes, roster: Roster, dispatcher: Dispatcher) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    metrics = Metrics(dispatcher)

    def receive(tracker: str, genuine: bool, read: Callable[[dict[str, Any]], Hint]) -> ResponseReturnValue:
        if not genuine:
            outcome = "unsigned"
        elif (payload := parse_payload(request.get_data())) is None:
            outcome = "malformed"
        else:
            outcome = _follow(read(payload), roster, dispatcher)
        metrics.deliveries.labels(tracker, outcome).inc()
        status, message = _ANSWERS[outcome]
        return {"outcome": outcome, "message": message}, status

    @app.post("/webhooks/github")
    @metrics.delivery_seconds.time()
    def github() -> ResponseReturnValue:
        genuine = is_signed(secret, request.get_data(), request.headers.get("X-Hub-Signature-256", ""))
        return receive("github", genuine, lambda body: github_hint(request.headers.get("X-GitHub-Event", ""), body))

    @app.post("/webhooks/jira")
    @metrics.delivery_seconds.time()
    def jira() -> ResponseReturnValue:
        signed = is_signed(secret, request.get_data(), request.headers.get("X-Hub-Signature", ""))
        return receive("jira", signed or bears_secret(secret, request.headers.get("Authorization", "")), jira_hint)

    @app.get("/healthz")
    def health() -> ResponseReturnValue:
        problem = dispatcher.problem()
        return ({"status": "failing", "problem": problem}, 503) if problem else {"status": "ok"}

    @app.get("/metrics")
    def scrape() -> ResponseReturnValue:
        return Response(metrics.text(), content_type=CONTENT_TYPE_PLAIN_0_0_4)

    return app


def _follow(hint: Hint, roster: Roster, dispatcher: Dispatcher) -> str:
    if hint.installations_changed:
        return "accepted" if roster.refresh_soon() else "ignored"
    if hint.project is None:
        return "ignored"
    projects = roster.find(hint.project)
    for project in projects:
        dispatcher.ask(project, hint.cause)
    return "accepted" if projects else "not_served"
