import argparse
import os
import platform
import sys
import time
from pathlib import Path

from tests.bench import (
    action,
    command_line,
    conflicts,
    descriptions,
    files,
    forecasts,
    highs,
    judgement,
    living,
    optima,
    paper,
    steady,
    tuned,
)
from tests.bench.tables import Options, rewrite
from tests.needs import ROOT, SHARED

SECTIONS = {
    "paper": paper.tables,
    "tuned": tuned.tables,
    "optima": optima.tables,
    "highs": highs.tables,
    "conflicts": conflicts.tables,
    "growth": command_line.growth,
    "descriptions": descriptions.tables,
    "start": command_line.start,
    "forecasts": forecasts.tables,
    "action": action.tables,
    "files": files.tables,
    "judgement": judgement.tables,
    "steady": steady.tables,
    "living": living.tables,
}
PAGE = ROOT / "docs" / "benchmarks.md"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description="Exits 1 if a target is missed.")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; all by default")
    parser.add_argument("--seeds", type=int, help="runs of each search (default 3, or 1 with --quick)")
    parser.add_argument("--quick", action="store_true", help="the smallest instances only")
    parser.add_argument("--generated", action="store_true", help="ignore the reference data in ../shared")
    parser.add_argument("--plots", type=Path, default=ROOT / "build" / "bench", metavar="FOLDER")
    parser.add_argument("--write", action="store_true", help="put the tables into docs/benchmarks.md")
    given = parser.parse_args()
    if unknown := set(given.sections) - SECTIONS.keys():
        parser.error(f"there is no section {unknown.pop()}; choose from {', '.join(SECTIONS)}")
    if given.seeds is not None and given.seeds < 1:
        parser.error("--seeds must be at least 1")
    if given.write and given.quick:
        parser.error("--write is for full runs; leave out --quick")
    data = SHARED / "data" if (SHARED / "data").is_dir() and not given.generated else None
    options = Options(range(given.seeds or (1 if given.quick else 3)), given.quick, data, given.plots)
    missed = 0
    for name in given.sections or SECTIONS:
        print(f"## {name}\n", flush=True)
        started = time.monotonic()
        tables = SECTIONS[name](options)
        text = "\n\n".join([*(table.markdown() for table in tables), _conditions(options)])
        print(f"{text} Took {time.monotonic() - started:.0f} s.\n", flush=True)
        missed += sum(table.missed for table in tables)
        if given.write:
            PAGE.write_text(rewrite(PAGE.read_text(encoding="utf-8"), name, text), encoding="utf-8")
    print(f"Targets missed: {missed}.")
    return bool(missed)


def _conditions(options):
    machine = f"{os.cpu_count()} {platform.machine()} cores at load {os.getloadavg()[0]:.1f}"
    return f"Seeds: {len(options.seeds)}. {machine}, Python {platform.python_version()}."


sys.exit(main())
