"""Celery and the Redis client each read the broker's URL, and must read it alike."""

import shlex
import subprocess

import pytest

from milepost.solver import InputError
from tests.needs import program
from tests.plugin.service.rig import NOWHERE, Redis, free_port

pytest.importorskip("celery")

from kombu.exceptions import OperationalError
from redis import RedisError

from milepost.plugin.service.cluster.broker import celery_app, connect


@pytest.mark.parametrize(
    "url",
    [
        "amqp://{}",
        "{}",
        "redis://:pw@{}x",
        "redis://{}/a",
        "redis://:p;w@{}",
        "redis://{}?db=3",
        "rediss://{}?ssl_cert_reqs=none",
    ],
)
def test_a_url_that_would_be_misread_is_refused_without_repeating_it(url):
    with pytest.raises(InputError, match="not a Redis URL") as refusal:
        connect(url.format(NOWHERE))
    assert NOWHERE not in str(refusal.value)


def test_both_clients_log_in_over_tls_and_refuse_a_certificate_that_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setenv("CELERY_BROKER_URL", f"redis://{NOWHERE}")  # Meant for another program.
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    request = shlex.split("req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1")
    subprocess.run([program("openssl"), *request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    tls = "--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"
    untrusted = f"rediss://:p%3Bw%2F@127.0.0.1:{port}/3"
    trusted = f"{untrusted}?ssl_ca_certs={certificate}"
    with Redis(*tls, "--requirepass", "p;w/"):
        celery_app(trusted).send_task("task", queue="queue")
        assert connect(trusted).llen("queue") == 1
        with pytest.raises(RedisError, match="CERTIFICATE_VERIFY_FAILED"):
            connect(untrusted).ping()
        with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
            celery_app(untrusted).connection_for_read().ensure_connection(max_retries=0)
