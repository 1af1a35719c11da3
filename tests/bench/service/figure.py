"""One row of the benchmark's table."""

from typing import NamedTuple

HEADER = "| Measurement | Result | Target |\n|---|---|---|"


class Figure(NamedTuple):
    name: str
    result: str
    target: str = ""
    met: bool = True

    def row(self):
        return f"| {self.name} | {self.result} | {self.target}{'' if self.met else ' (**missed**)'} |"
