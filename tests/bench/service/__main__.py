import argparse
import os
import platform
import sys
import time

from milepost.solver.warm import warm_up
from tests.bench.service import kills, latency, load, throughput
from tests.bench.service.figure import HEADER

PARTS = {"load": load, "latency": latency, "throughput": throughput, "kills": kills}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.bench.service", description="Exits 1 if a target is missed.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="a short run, to see that it works")
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()}")
    started, load_before, missed = time.monotonic(), os.getloadavg()[0], False
    warm_up()  # Fills the kernels' cache, as the image's build does.
    print(HEADER, flush=True)
    for name in options.parts or PARTS:
        for figure in PARTS[name].run(options.quick):
            print(figure.row(), flush=True)
            missed |= not figure.met
    print(
        f"\nA {'quick' if options.quick else 'full'} run of {time.monotonic() - started:.0f} s on {os.cpu_count()} "
        f"{platform.machine()} cores, Python {platform.python_version()}, load average {load_before:.1f} at the start."
    )
    return missed


if __name__ == "__main__":
    sys.exit(main())
