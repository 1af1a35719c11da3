"""Puts the server together, runs it, and stops it cleanly."""

import os
import signal
import socket
from functools import partial
from types import FrameType

from waitress.server import create_server

from ...adapters.github.app import GitHubApp
from ...solver import InputError
from .credentials import check_credentials, github_app, webhook_secret
from .dispatch import Dispatcher
from .embedded import EmbeddedWorkers
from .logs import log, start_logging
from .projects import Setup
from .roster import Roster
from .turn import prepare_turns
from .web import MAX_BODY_BYTES, create_app


def run_server(setup: Setup, *, host: str, port: int, workers: int, broker_url: str | None) -> None:
    secret = webhook_secret()
    app = github_app()
    if app is None:
        _check_without_app(setup)
    dispatcher = _dispatcher(setup, app, workers, broker_url)
    roster = Roster(setup, dispatcher, partial(app.repositories, setup.owners) if app else None)
    listener = _listen(host, port)
    server = create_server(
        create_app(secret, roster, dispatcher),
        sockets=[listener],
        ident="milepost",
        max_request_body_size=MAX_BODY_BYTES + 1,
        max_request_header_size=32 * 1024,
        connection_limit=500,
        asyncore_use_poll=True,  # select() fails past 1,024 descriptors, and a large body takes one of its own.
        channel_timeout=30,
        cleanup_interval=10,
    )
    start_logging()
    roster.start()
    try:
        for stop_signal in (signal.SIGTERM, signal.SIGINT):
            signal.signal(stop_signal, _leave_the_loop)
        log("listening", host=host, port=listener.getsockname()[1], pid=os.getpid())
        server.run()
    finally:
        log("stopping")
        server.close()
        roster.stop()
        dispatcher.stop()
        log("stopped")


def _check_without_app(setup: Setup) -> None:
    if setup.owners:
        raise InputError("The list of owners is for a GitHub App. Set MILEPOST_APP_ID and MILEPOST_APP_KEY too.")
    if not setup.named:
        raise InputError(
            "There is nothing to serve. Give --project github:OWNER/REPO or --project jira:KEY, "
            "or set MILEPOST_APP_ID and MILEPOST_APP_KEY to run as a GitHub App."
        )


def _dispatcher(setup: Setup, app: GitHubApp | None, workers: int, broker_url: str | None) -> Dispatcher:
    if broker_url:
        from .cluster.relay import Relay

        return Relay(broker_url)
    for project in setup.named:
        check_credentials(project.source, app)
    return EmbeddedWorkers(workers, prepare_turns)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port.") from None


def _leave_the_loop(_number: int, _frame: FrameType | None) -> None:
    """Waitress finishes the requests under way when it sees SystemExit. A second signal ends the process at once."""
    for stop_signal in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop_signal, signal.SIG_DFL)
    raise SystemExit(0)
