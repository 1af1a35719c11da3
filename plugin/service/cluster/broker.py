"""The connections to Redis, and how Celery is set up on it."""

import ssl
from urllib.parse import urlsplit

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


def connect(url: str) -> Redis:
    """A client that fails at once, since its callers have their own ways to carry on."""
    try:
        parts = urlsplit(url)
        if parts.scheme in ("redis", "rediss") and parts.hostname and (parts.path.strip("/") or "0").isdigit():
            return Redis.from_url(url, decode_responses=True, retry=Retry(NoBackoff(), 0), **_TIMEOUTS)
    except ValueError:
        pass
    raise InputError("The broker URL is not a Redis URL. Write redis://[:PASSWORD@]HOST[:PORT][/DB], or rediss://…")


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
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return app
