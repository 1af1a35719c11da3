"""The bundled example as the real solver plans it, and ways to read a document."""

from functools import cache

from milepost import solver
from milepost.adapters import load
from milepost.plugin.render.document import Folded, Table
from milepost.plugin.render.text import plain
from tests.needs import ROOT


@cache
def shop():
    return solver.plan(load(str(ROOT / "examples/shop.yml")).backlog)


@cache
def shop_with_less_room():
    """Planned again after its plan A was applied and its capacity cut."""
    return solver.plan(shop().backlog, solver.Settings(capacity=30), previous=shop().plans[0].assignment())


def unfolded(document):
    return [inner for block in document for inner in (unfolded(block.blocks) if isinstance(block, Folded) else [block])]


def table_with(title, document):
    """The rows of the tables that have this column, by their first cell."""
    tables = [block for block in unfolded(document) if isinstance(block, Table) and title in map(plain, block.header)]
    return {plain(row[0]): [plain(cell) for cell in row[1:]] for table in tables for row in table.rows}
