import base64
import random
import zlib
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from milepost.adapters.tracker import TrackerError
from milepost.plugin.bot.state.packing import pack, unpack, within
from milepost.plugin.bot.state.schema import Journal, Offer, Offers, State
from milepost.plugin.bot.turn import apply_plan
from milepost.solver import InputError
from tests.needs import ROOT
from tests.plugin.bot.rig import Team

IDS = st.text(max_size=4) | st.from_regex(r"(#|AB-|a/b#)[0-9]{1,14}", fullmatch=True)


def test_the_sample_of_version_1_opens():
    state = unpack((ROOT / "tests/samples/state-v1.txt").read_text().strip())
    assert [(rule.kind, rule.subject, rule.value) for rule in state.rules] == [
        ("capacity", "", 15),
        ("pin", "#6", "1.2"),
    ]
    assert state.placed == state.offers.leading.issues == state.journal.after
    assert (state.placed["#6"], state.offers.applied, state.journal.releases) == (
        "1.2",
        "A",
        {"1.3": date(2031, 2, 15)},
    )


@given(st.dictionaries(IDS, st.sampled_from(["", "1.2", "7", "é"])))
def test_any_placement_survives_packing_in_plain_characters(placed):
    text = pack(State(placed=placed))
    assert unpack(text).placed == placed
    assert text.isascii() and not set(text) & set(" <>-")


@pytest.mark.parametrize("content", [b"[]", b"{", b'{"placed": [3]}', b'{"placed": [[]]}', b'{"other": 1}', b"\xff"])
def test_a_state_of_the_wrong_shape_is_damaged(content):
    assert unpack("v1." + base64.b64encode(zlib.compress(content)).decode()) is None


def test_every_cut_of_a_state_is_noticed():
    text = pack(State(placed={"#1": "1.2"}))
    assert not any(unpack(text[:length]) for length in range(len(text)))


def large_state(releases, is_pending):
    rng = random.Random(0)
    placed = {f"#{number}": f"Release {rng.randrange(releases)}" for number in rng.sample(range(1, 60_000), 20_000)}
    placed = dict(sorted(placed.items(), key=lambda pair: int(pair[0][1:])))
    offers = Offers(basis="", plans=tuple(Offer(id=letter, name="", digest="", issues=placed) for letter in "AB"))
    journal = Journal(plan="A", by="", before=dict.fromkeys(placed, ""), after=placed, is_pending=is_pending)
    return State(placed={} if is_pending else placed, offers=offers, journal=journal)


def test_the_largest_backlog_keeps_its_journal_and_gives_up_only_the_offers_contents():
    state = large_state(6, is_pending=True)
    kept = within(state, 40_000)
    assert len(pack(kept)) <= 40_000
    assert kept.journal == state.journal and [offer.issues for offer in kept.offers.plans] == [None, None]


def test_what_cannot_fit_is_forgotten_or_refused():
    assert len(pack(within(large_state(1000, is_pending=False), 40_000))) <= 40_000
    with pytest.raises(InputError, match="too many writes"):
        within(large_state(1000, is_pending=True), 40_000)


def test_a_state_that_is_too_new_is_refused_untouched(anywhere):
    anywhere.turn()
    tracker = anywhere.project.tracker()
    tracker.save_dashboard(tracker.dashboard(), "From the future", "v4.anything")
    anywhere.write("apply")
    anywhere.project.writes.clear()
    for action in anywhere.turn, lambda: apply_plan(tracker):
        with pytest.raises(TrackerError, match="newer Milepost"):
            action()
    assert anywhere.project.writes == []


@pytest.mark.parametrize("loss", ["damage_state", "delete_plan_comment"])
def test_lost_state_is_reported_and_rebuilt_without_moving_anything(server, loss):
    team = Team(server.project, config="capacity: 10\nbot: {mode: auto}\n")
    team.turn()
    team.say("capacity 15")
    team.say("budget 1", author="stranger")
    applied, newcomer = server.assignment(), team.add("Newcomer")
    getattr(server, loss)()
    undo = team.write("undo")
    team.turn()
    assert server.assignment() == applied and len(applied) == 6
    assert "damaged or deleted" in team.dashboard and "Capacity is 15" in team.dashboard
    assert "budget" not in team.dashboard
    assert "no apply to undo" in team.replies(undo)[0]
    assert len(server.bot_comments(team.planning_issue)) == 1 + 3
    assert team.writes_of(team.turn) == []

    team.say("apply")
    assert server.assignment().keys() == {*applied, newcomer} and "damaged" not in team.dashboard
