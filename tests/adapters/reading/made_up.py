"""Small snapshots, read through the public function."""

from milepost.adapters.config import Config
from milepost.adapters.reading.assembly import read_backlog
from milepost.adapters.tickets import Snapshot, Ticket


def ticket(number, *labels, **facts):
    return Ticket(f"#{number}", labels=labels, **facts)


def read(*tickets, config=None, placed_by_bot=None, **facts):
    snapshot = Snapshot("github:acme/shop", tickets, **facts)
    return read_backlog(snapshot, Config.model_validate(config or {}), placed_by_bot=placed_by_bot)


def column(reading, name):
    return [getattr(issue, name) for issue in reading.backlog.issues]


def links(reading):
    return {f"{link.source} {link.kind} {link.target}" for link in reading.backlog.links}


def noted(reading, *words):
    return any(all(word in note for word in words) for note in reading.notes)
