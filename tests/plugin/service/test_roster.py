from contextlib import contextmanager

from milepost.adapters.tracker import TrackerUnavailable
from milepost.plugin.service.demand import Cause
from milepost.plugin.service.roster import Roster
from milepost.plugin.service.service_file import load_setup
from tests.plugin.service.rig import eventually
from tests.plugin.service.scripted import Recorder


@contextmanager
def running(setup, installed=None):
    dispatcher = Recorder()
    roster = Roster(setup, dispatcher, installed)
    roster.start()
    try:
        yield roster, dispatcher
    finally:
        roster.stop()


def test_the_schedule_asks_for_turns_again_and_again():
    with running(load_setup(None, ["jira:SHOP"], schedule="* * * * * *")) as (_, dispatcher):
        eventually(lambda: len(dispatcher.asked) >= 2)
    assert set(dispatcher.asked) == {("jira:SHOP", Cause.SCHEDULE)}


def test_repositories_are_served_as_they_are_installed_and_dropped_as_they_are_removed():
    installed = ["acme/shop"]
    with running(load_setup(None), installed.copy) as (roster, dispatcher):
        eventually(lambda: dispatcher.served == ["github:acme/shop"])
        installed[0] = "acme/blog"
        roster.refresh_soon()
        eventually(lambda: dispatcher.served == ["github:acme/blog"])
        assert (roster.find("github:acme/shop"), roster.find("github:ACME/blog")) == ([], ["github:acme/blog"])


def test_an_outage_drops_nothing_and_the_listing_is_tried_again():
    answers, served_meanwhile = [["acme/shop"], None, ["acme/blog"]], []

    def installed():
        if (answer := answers.pop(0)) is None:
            raise TrackerUnavailable("GitHub is down.")
        if not answers:
            served_meanwhile.extend(dispatcher.served)
        return answer

    with running(load_setup(None), installed) as (roster, dispatcher):
        eventually(lambda: dispatcher.served)
        roster.refresh_soon()
        eventually(lambda: dispatcher.served == ["github:acme/blog"])
    assert served_meanwhile == ["github:acme/shop"]
