"""What some tests need beyond Python. Each helper skips the test, with the reason, when its need is absent."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
NO_REFERENCE_DATA = "the reference data in ../shared is not beside this checkout"


def shared(relative):
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared has no {relative}" if SHARED.exists() else NO_REFERENCE_DATA)
    return path


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def pinned_program(name):
    path = ROOT / ".tools/programs/bin" / name
    return path if path.exists() else pytest.skip(f"{name} is not installed: run make tools")


def independent_verdict(plan_json, *flags):
    """What the reference checker prints about the text of a `plan --json`: "ok", or its faults."""
    command = [sys.executable, shared("tools/check_plan.py"), *flags]
    done = subprocess.run(command, input=plan_json, capture_output=True, text=True)
    return (done.stdout + done.stderr).strip()
