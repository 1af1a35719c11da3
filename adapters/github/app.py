"""Login as a GitHub App, with one short-lived token for each installation."""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from functools import cached_property

from github import Auth

from ...solver import InputError
from ..tracker import TrackerError
from .client import Client, Json, RenewableAuth, Sleep
from .failures import Rejected
from .repository import checked_name
from .tracker import GitHubTracker, shared_logins

_RENEW_EARLY = timedelta(minutes=5)


class GitHubApp:
    """Safe to share between threads."""

    def __init__(
        self, app_id: int | str, private_key: str, base_url: str | None = None, *, sleep: Sleep = time.sleep
    ) -> None:
        self._client = Client(_app_auth(app_id, private_key), base_url, sleep)
        self._base_url = base_url
        self._sleep = sleep
        self._tokens: dict[int, _InstallationToken] = {}

    def repositories(self) -> dict[str, int]:
        """Each repository that can be planned, as owner/repo, with the id of its installation."""
        with _app_login():
            installations = [item for item in self._client.items("/app/installations") if not item.get("suspended_at")]
        self._tokens = {item["id"]: self._token_for(item["id"]) for item in installations}
        found = {}
        for installation in installations:
            # One that was removed a moment ago, or that blocks this address, must not hide the others.
            with suppress(Rejected):
                for repository in self._repositories_of(installation):
                    if not repository.get("archived") and repository.get("has_issues", True):
                        found[repository["full_name"]] = installation["id"]
        return found

    def tracker(self, repository: str) -> GitHubTracker:
        """GitHub is asked which installation holds the repository, so no other's token can be used on it."""
        with _app_login():
            installation = self._client.find(f"/repos/{checked_name(repository)}/installation")
            if installation is None or installation.get("suspended_at"):
                raise TrackerError(f"The App is not installed on {repository}, or is suspended. Install it there.")
            login = self._login
        return GitHubTracker(
            repository,
            auth=self._token_for(installation["id"]),
            base_url=self._base_url,
            bot_login=login,
            share_with=shared_logins(),
            sleep=self._sleep,
        )

    @cached_property
    def _login(self) -> str:
        return f"{self._client.get('/app')['slug']}[bot]"

    def _token_for(self, installation_id: int) -> "_InstallationToken":
        return self._tokens.setdefault(installation_id, _InstallationToken(self._client, installation_id))

    def _repositories_of(self, installation: Json) -> Iterable[Json]:
        token = self._token_for(installation["id"])
        client = Client(token, self._base_url, self._sleep)
        try:
            return list(client.items("/installation/repositories", under="repositories"))
        except Rejected as rejection:
            if not rejection.is_gone:
                raise
        # A server without that listing still names the account, or the chosen repositories beside a new token.
        if installation.get("repository_selection") == "selected":
            return token.renew().get("repositories") or ()
        account = installation["account"]
        return client.items(f"/{'orgs' if account.get('type') == 'Organization' else 'users'}/{account['login']}/repos")


class _InstallationToken(RenewableAuth):
    """PyGithub's own renews only 20 seconds early, is not retried, and asks for an empty set of permissions."""

    def __init__(self, app_client: Client, installation_id: int) -> None:
        self._app_client = app_client
        self._path = f"/app/installations/{installation_id}/access_tokens"
        self._lock = threading.Lock()
        self._grant: Json | None = None

    @property
    def token_type(self) -> str:
        return "token"

    @property
    def token(self) -> str:
        with self._lock:
            grant = self._grant
            if grant is None or datetime.fromisoformat(grant["expires_at"]) - _RENEW_EARLY < datetime.now(UTC):
                grant = self.renew()
            return grant["token"]

    def renew(self) -> Json:
        with _app_login():
            self._grant = grant = self._app_client.write("POST", self._path, {}, look=lambda: None)
        return grant

    def discard(self) -> None:
        self._grant = None


def _app_auth(app_id: int | str, private_key: str) -> Auth.AppAuth:
    try:
        # A key kept in one line of an environment file has its line breaks written out.
        auth = Auth.AppAuth(str(app_id).strip(), private_key.replace("\\n", "\n"))
        auth.create_jwt()
    except Exception:  # PyGithub, PyJWT and cryptography each have their own, and their text may quote the key.
        raise InputError(
            "The GitHub App's id is empty or its private key cannot be read. Use the whole .pem file that GitHub gave."
        ) from None
    return auth


@contextmanager
def _app_login() -> Iterator[None]:
    try:
        yield
    except Rejected as rejection:
        if not rejection.is_bad_login:
            raise
        raise TrackerError(
            "GitHub rejected the App's login. Check the App's id, its private key and this machine's clock."
        ) from None
