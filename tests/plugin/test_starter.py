import re
from datetime import date

import pytest

from milepost.adapters.config_file import parse_config
from milepost.adapters.reading.assembly import read_backlog
from milepost.adapters.tickets import Milestone, Snapshot, TicketLink
from milepost.plugin.starter import starter_config
from tests.adapters.reading.made_up import read, ticket

ODD = 'no: "x" #1\nbudget: 0\u2028🔥'
TICKETS = (
    ticket(1, "cost:3", "value:ops:9", ODD, "yes", releases=("1.10",), fields={"Team": "A"}),
    ticket(2, "cost:3", releases=("Ideas",), links=(TicketLink("Causes", True, "#1"),)),
    *(ticket(n, "cost:4", state="done", releases=("1.9",)) for n in (3, 4, 5)),
)
MILESTONES = Milestone("1.9", date(2027, 1, 4), closed=True), Milestone("1.10", date(2027, 1, 25))


def parsed(text):
    return parse_config("milepost.yml", text.encode())


def test_saving_it_changes_nothing():
    reading = read(*TICKETS, milestones=MILESTONES)
    again = read_backlog(Snapshot("shop", TICKETS, MILESTONES), parsed(starter_config(reading)))
    assert again.backlog == reading.backlog


def test_its_suggestions_are_valid_and_fit_what_was_found():
    config = parsed(re.sub("(?m)^# ", "", starter_config(read(*TICKETS, milestones=MILESTONES))))
    assert (config.capacity, config.cadence, config.release_names, config.budget) == (12, 21, ("1.10",), None)
    assert [person.name for person in config.stakeholders] == ["ops"]
    assert (list(config.labels), list(config.fields), list(config.links)) == ([ODD, "yes"], ["Team"], ["Causes"])
    assert config.scope.exclude_milestones == ("Ideas",)


@pytest.mark.parametrize("tickets", [(), [ticket(n, f"label {n}") for n in range(300)]])
def test_it_is_short_for_any_backlog(tickets):
    text = starter_config(read(*tickets))
    assert parsed(text).version == 1
    assert len(text.splitlines()) < 30


def test_it_keeps_private_sizes_to_itself():
    reading = read(ticket(1, fields={"Estimate": 77.0}), private_fields=frozenset({"Estimate"}))
    assert "77" not in starter_config(reading)
