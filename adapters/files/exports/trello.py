"""Trello's JSON export of a board, as a table with a row for each card."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from ...statuses import state_of
from ..grids.table import Table
from .records import Record, records, table_of, text

# Scrum add-ons keep the estimate in the title, "(3) Order a cake", and the time spent in square brackets.
_POINTS = re.compile(r"^\((\d{1,3}(?:\.\d)?)\) ?| ?\((\d{1,2}(?:\.\d)?)\)$")
_OBJECT_ID = re.compile(r"[\da-f]{24}")
_SPRINT = re.compile(r"(?:sprint|iteration) ?#?\d+$", re.IGNORECASE)


def is_trello(page: Any) -> bool:
    return isinstance(page, dict) and isinstance(page.get("cards"), list) and isinstance(page.get("lists"), list)


def trello_table(name: str, board: Record) -> Table:
    lists = {text(it, "id"): it for it in records(board, "lists")}
    labels = {text(it, "id"): text(it, "name") for it in records(board, "labels")}
    members = {text(it, "id"): text(it, "username") or text(it, "fullName") for it in records(board, "members")}
    fields = {text(it, "id"): it for it in records(board, "customFields")}
    moves = sorted(
        (it for it in records(board, "actions") if text(it, "data.listAfter.id")), key=lambda it: text(it, "date")
    )
    moved = {text(it, "data.card.id"): text(it, "date") for it in moves}
    cards = [it for it in records(board, "cards") if not it.get("isTemplate") and it.get("cardRole") != "separator"]
    cards.sort(key=lambda it: (_position(lists.get(text(it, "idList"), {})), _position(it)))
    rows = []
    for card in cards:
        home, title = lists.get(text(card, "idList"), {}), text(card, "name")
        points = _POINTS.search(title)
        named = [text(it, "name") for it in records(card, "labels")] or _looked_up(card, "idLabels", labels)
        row = {
            "ID": _card_id(card),
            "Title": _POINTS.sub("", title),
            "Description": text(card, "desc"),
            "URL": text(card, "shortUrl") or text(card, "url"),
            "Status": "Done" if card.get("dueComplete") is True else text(home, "name"),
            "Archived": "yes" if card.get("closed") or home.get("closed") else "",
            "Labels": "\n".join(named),
            "Assignees": "\n".join(_looked_up(card, "idMembers", members)),
            "Points": (points[1] or points[2]) if points else "",
            "Votes": text(card, "badges.votes"),
            "Comments": text(card, "badges.comments"),
            "Created": _created(text(card, "id")),
            "Updated": text(card, "dateLastActivity"),
            "Start date": text(card, "start"),
            "Due": text(card, "due"),
        }
        if state_of(row["Status"]) == "done":
            row["Closed on"] = moved.get(text(card, "id")) or text(card, "dateLastActivity")
        elif _SPRINT.match(row["Status"]):
            row["Sprint"], row["Status"] = row["Status"], ""
        rows.append(row | {field: value for field, value in _custom(card, fields) if not row.get(field)})
    return table_of(name, rows)


def lists_by_card(board: Record) -> dict[str, str]:
    return {_card_id(card): text(card, "idList") for card in records(board, "cards")}


def _card_id(card: Record) -> str:
    return text(card, "idShort") or text(card, "shortLink") or text(card, "id")


def _position(record: Record) -> float:
    return float(position) if re.fullmatch(r"\d{1,20}(\.\d+)?", position := text(record, "pos")) else 0


def _looked_up(card: Record, key: str, names: dict[str, str]) -> list[str]:
    return [names.get(str(it), "") for it in ids] if isinstance(ids := card.get(key), list) else []


def _created(card_id: str) -> str:
    """A card's id begins with the second in which it was made."""
    return str(datetime.fromtimestamp(int(card_id[:8], 16), UTC).date()) if _OBJECT_ID.fullmatch(card_id) else ""


def _custom(card: Record, fields: dict[str, Record]) -> Iterator[tuple[str, str]]:
    for item in records(card, "customFieldItems"):
        field = fields.get(text(item, "idCustomField"), {})
        chosen = (text(it, "value.text") for it in records(field, "options") if text(it, "id") == text(item, "idValue"))
        values = (text(item, f"value.{kind}") for kind in ("number", "text", "date", "checked"))
        if text(field, "name"):
            yield text(field, "name"), next(chosen, "") or next(filter(None, values), "")
