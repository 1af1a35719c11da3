"""What a section of the benchmark is given, and what it gives back."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from milepost.solver import Backlog


@dataclass(frozen=True)
class Options:
    seeds: range
    quick: bool
    data: Path | None
    """The reference data, if it is there."""
    plots: Path

    def best_known(self):
        return json.loads((self.data / "best-known.json").read_bytes()) if self.data else {}

    def backlog(self, name):
        return Backlog.model_validate(json.loads((self.data / "backlogs" / f"{name}.json").read_bytes()))


@dataclass
class Table:
    caption: str
    header: list[str]
    rows: list[list[str]] = field(default_factory=list)
    missed: int = 0

    def add(self, *cells, met=None):
        """A row that has a target says in a last cell whether it is `met`."""
        self.rows.append([*map(str, cells), *(() if met is None else ["met" if met else "**missed**"])])
        self.missed += met is not None and not met

    def markdown(self):
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return f"{self.caption}\n\n" + "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def rewrite(page, section, text):
    """The page with new text between a section's markers."""
    opening, closing = f"<!-- bench {section} -->", f"<!-- end {section} -->"
    start = page.index(opening) + len(opening)
    return f"{page[:start]}\n{text}\n{page[page.index(closing, start) :]}"
