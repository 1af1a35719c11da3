"""Jira's CSV export after someone has worked on it in a spreadsheet."""

from dataclasses import replace

from ..config import Config
from ..jira.headers import Heading, headings
from ..jira.table import snapshot_from_rows
from ..tickets import Snapshot
from .columns import Columns
from .remarks import Remarks
from .rows import issue_rows
from .spreadsheet import LINK_ROLES, snapshot_from_table
from .tables import Table


def snapshot_from_jira_table(table: Table, config: Config) -> Snapshot:
    """Skips totals and footers, and reads added columns such as Depends on as a plain spreadsheet's."""
    known, columns, remarks = headings(table.header, config), Columns(config.columns), Remarks()
    key_at, title_at = known.index(Heading("key")), known.index(Heading("summary"))
    table = issue_rows(table, key_at, title_at, remarks)
    added = [position for position, name in enumerate(table.header) if columns.role(name) in LINK_ROLES]

    header = ["" if position in added else name for position, name in enumerate(table.header)]
    snapshot = snapshot_from_rows(table.name, header, table.rows, config)
    snapshot = replace(snapshot, gaps=(*snapshot.gaps, *remarks.sentences()))
    if not added:
        return snapshot

    rows = [[row[key_at].upper(), row[title_at], *(row[position] for position in added)] for row in table.rows]
    header = ["ID", "Title", *(table.header[position] for position in added)]
    sheet = snapshot_from_table(replace(table, header=header, rows=rows), config)
    links = {ticket.id: ticket.links for ticket in sheet.tickets}
    tickets = tuple(replace(it, links=(*it.links, *links.get(it.id, ()))) for it in snapshot.tickets)
    return replace(snapshot, tickets=tickets, gaps=(*snapshot.gaps, *sheet.gaps))
