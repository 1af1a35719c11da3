import argparse
import os
import sys
import time

from tests.bench.service import kills, latency, load, throughput

PARTS = {"load": load, "latency": latency, "kills": kills, "throughput": throughput}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.bench.service", description="Exits 1 if a target is missed.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="a short run, to see that it works")
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()}")
    missed = False
    for name in options.parts or PARTS:
        started = time.monotonic()
        print(f"{name} ({os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f})", flush=True)
        for figure, met in PARTS[name].run(options.quick):
            print(f"  {figure}{'' if met else '  MISSED'}", flush=True)
            missed |= not met
        print(f"  took {time.monotonic() - started:.0f} s", flush=True)
    return missed


sys.exit(main())
