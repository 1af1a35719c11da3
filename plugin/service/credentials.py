"""The service's secrets. They come from the environment, never from options, which other users could list."""

import os

from ...adapters.files.decoding import decode, read_bytes
from ...adapters.github.app import GitHubApp, installation_credential
from ...adapters.opening import open_tracker
from ...adapters.tracker import ProjectTracker
from ...solver import InputError

_GITHUB_TOKENS = ("GITHUB_TOKEN", "GH_TOKEN")


def webhook_secret() -> bytes:
    secret = os.environ.get("MILEPOST_WEBHOOK_SECRET", "").strip()
    if not secret:
        raise InputError(
            "MILEPOST_WEBHOOK_SECRET is not set. Set it to a long random text, such as the output of "
            "`openssl rand -hex 32`, and give the tracker's webhook the same secret."
        )
    return os.fsencode(secret)


def github_app() -> GitHubApp | None:
    app_id, key = (os.environ.get(name, "").strip() for name in ("MILEPOST_APP_ID", "MILEPOST_APP_KEY"))
    if not app_id and not key:
        return None
    if not app_id or not key:
        raise InputError("A GitHub App needs both MILEPOST_APP_ID and MILEPOST_APP_KEY. Set the other one too.")
    return GitHubApp(app_id, key if "PRIVATE KEY" in key else _key_in_file(key), os.environ.get("GITHUB_API_URL"))


def tracker_for(source: str, app: GitHubApp | None) -> ProjectTracker:
    kind, _, repository = source.partition(":")
    return app.tracker(repository) if app and kind == "github" else open_tracker(source)


def credential_of(source: str) -> str:
    """Names whoever shares the project's rate limit: an App's installation, or all on the tracker's one token."""
    kind, _, repository = source.partition(":")
    return installation_credential(repository) if kind == "github" and _any_set("MILEPOST_APP_ID") else kind


def check_credentials(source: str, app: GitHubApp | None) -> None:
    """Refuses a project for which no login is set. Whether the tracker accepts it shows in the first turn."""
    if not source.startswith("github:"):
        open_tracker(source)
    elif not (app or _any_set(*_GITHUB_TOKENS)):
        raise InputError(
            f"There is no login for {source}. Set GITHUB_TOKEN, or MILEPOST_APP_ID and MILEPOST_APP_KEY for an App."
        )


def check_any_login() -> None:
    """For a worker, which would otherwise take turns from the others only to fail them."""
    if not (github_app() or _any_set(*_GITHUB_TOKENS, "JIRA_TOKEN")):
        raise InputError(
            "A worker needs the logins of the projects that are served. "
            "Set GITHUB_TOKEN, or MILEPOST_APP_ID and MILEPOST_APP_KEY, or JIRA_URL and JIRA_TOKEN."
        )


def _any_set(*names: str) -> bool:
    return any(os.environ.get(name, "").strip() for name in names)


def _key_in_file(path: str) -> str:
    try:
        return decode(path, read_bytes(path))
    except InputError:
        # The value may be a mangled key, so it is not repeated.
        raise InputError("MILEPOST_APP_KEY is neither a private key nor the path of a readable .pem file.") from None
