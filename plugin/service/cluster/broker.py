"""The connections to Redis, and how Celery is set up on it."""

import ssl
from contextlib import suppress
from urllib.parse import parse_qs, urlsplit

from celery import Celery
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from ....solver import InputError
from ..process import TURN_LIMIT_SECONDS

PREFIX = "milepost.1."
"""Starts every name in Redis. The number is the format's version, so that other versions never meet its data."""
TURN_TASK = PREFIX + "turn"
COMMAND_QUEUE = PREFIX + "commands"
ROUTINE_QUEUE = PREFIX + "routine"

_TIMEOUTS = {"socket_timeout": 3, "socket_connect_timeout": 3}
_TLS_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")


def connect(url: str) -> Redis:
    """A client that fails at once, since its callers have their own ways to carry on."""
    with suppress(ValueError):
        if _is_read_alike(url):
            return Redis.from_url(url, decode_responses=True, retry=Retry(NoBackoff(), 0), **_TIMEOUTS)
    raise InputError(
        "The broker URL is not a Redis URL. Write redis://[:PASSWORD@]HOST[:PORT][/DB], with the password "
        f"percent-encoded. For TLS write rediss://, to which a query may add {', '.join(_TLS_FILES)}."
    )


def _is_read_alike(url: str) -> bool:
    """By Celery and by the Redis client. Celery splits a URL at a semicolon, and drops most of a query."""
    parts = urlsplit(url)
    options = {"redis": (), "rediss": _TLS_FILES}
    return (
        parts.scheme in options
        and bool(parts.hostname)
        and (parts.path.removeprefix("/") or "0").isdecimal()
        and all(name in options[parts.scheme] for name in parse_qs(parts.query))
        and not {";", "#"} & set(url)
    )


def celery_app(url: str) -> Celery:
    app = Celery("milepost", set_as_current=False)
    app.conf.update(
        # Unlike broker_url, these are not overridden by a CELERY_BROKER_URL meant for another program.
        broker_read_url=url,
        broker_write_url=url,
        # Without this, Celery's rediss:// accepts any certificate.
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if url.startswith("rediss:") else None,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            **_TIMEOUTS,
            "queue_order_strategy": "sorted",  # by name, so commands first
            "visibility_timeout": TURN_LIMIT_SECONDS + 300,
            "unacked_key": PREFIX + "unacked",
            "unacked_index_key": PREFIX + "unacked_index",
            "unacked_mutex_key": PREFIX + "unacked_mutex",
        },
        accept_content=["json"],
        task_acks_late=True,
        task_ignore_result=True,
        task_publish_retry=False,
        # The solo pool fetches one task at a time anyway. Under a limit, an acknowledgement that fails while Redis
        # is down keeps its slot for ever, and the worker takes nothing more.
        worker_prefetch_multiplier=0,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,  # None runs by then. False logs a warning.
    )
    return app
