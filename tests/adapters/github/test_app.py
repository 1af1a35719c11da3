import time
from datetime import timedelta

import pytest

from milepost.adapters.config import Config
from milepost.adapters.github.app import GitHubApp
from milepost.adapters.tracker import TrackerError, TrackerUnavailable
from milepost.solver import InputError
from tests.emulators.github import INSTALLATION_ID, GitHubEmulator
from tests.fakes.github import APP_ID, app_private_key


def test_repositories_come_and_go_with_their_installations(github):
    app = github.app()
    github.add_project("globex/site")
    github.add_project("acme/old").archived = True
    assert app.repositories() == {
        "acme/shop": github.installations["acme"],
        "globex/site": github.installations["globex"],
    }

    github.suspended.add("acme")
    del github.installations["globex"]
    assert app.repositories() == {}
    for name in ("acme/shop", "globex/site"):
        with pytest.raises(TrackerError, match="not installed"):
            app.tracker(name)


def test_an_outage_does_not_look_like_an_uninstalled_app(github):
    for nth in (1, 2, 3):
        github.fail(nth, "outage")
        with pytest.raises(TrackerUnavailable):
            github.app().repositories()
        github.heal()


def test_an_installation_out_of_requests_keeps_its_repositories_and_does_not_hold_up_the_others(github):
    app = github.app()
    app.repositories()
    github.add_project("globex/site")
    github.exhausted.add("acme")

    assert list(app.repositories()) == ["acme/shop", "globex/site"]
    assert list(github.app().repositories()) == ["globex/site"]


def test_no_token_is_made_for_an_owner_who_is_not_served(github):
    github.add_project("globex/site")
    assert list(github.app().repositories(["Globex"])) == ["globex/site"]
    assert [owner for owner, _ in github.grants.values()] == ["globex"]


def test_the_apps_own_token_is_reused_and_signed_anew_before_it_expires(github, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now - 120)
    app = github.app()
    for moment in (now - 120, now - 110, now):
        monkeypatch.setattr(time, "time", lambda moment=moment: moment)
        app.tracker("acme/shop")
    first, second, third = (request.headers["Authorization"] for request, _ in github.exchanges)
    assert first == second != third


def test_each_repository_is_reached_with_its_own_installations_token(github):
    github.add_project("globex/site")
    app = github.app()
    for name in ("acme/shop", "globex/site") * 2:
        app.tracker(name).read(Config())

    used = {
        (request.path.split("/")[2], github.grants[request.headers["Authorization"].split()[1]][0])
        for request, _ in github.exchanges
        if request.path.endswith("/issues")
    }
    assert used == {("acme", "acme"), ("globex", "globex")} and len(github.grants) == 2


def test_a_token_is_renewed_minutes_before_it_expires(github):
    github.token_life = timedelta(minutes=4)
    tracker = github.app().tracker("acme/shop")
    tracker.may_steer("maintainer")
    assert len(github.grants) == 2


def test_a_revoked_token_is_replaced(github):
    app = github.app()
    app.tracker("acme/shop").read(Config())
    github.grants.clear()
    assert app.tracker("acme/shop").may_steer("maintainer")


def test_the_wrong_app_id_points_to_the_login(github):
    with pytest.raises(TrackerError, match="App's id, its private key"):
        GitHubApp(APP_ID + 1, app_private_key(), github.url).repositories()


def test_a_key_on_one_line_works_and_half_a_key_is_refused_unquoted(github):
    key = app_private_key()
    assert GitHubApp(APP_ID, key.replace("\n", "\\n"), github.url).repositories()
    with pytest.raises(InputError, match=r"whole \.pem file") as error:
        GitHubApp(APP_ID, key[:800], github.url)
    assert key[40:80] not in str(error.value)


def test_the_emulators_installation_is_found():
    with GitHubEmulator("app") as emulator:
        assert emulator.app().repositories() == {"acme/shop": INSTALLATION_ID}
