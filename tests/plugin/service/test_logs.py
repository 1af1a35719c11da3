import json
import subprocess
import sys

PROGRAM = """
import logging, os
from milepost.plugin.service.logs import log, start_logging
start_logging()
log("turn", project="two\\nlines", writes=3, error=f"Bad token {os.environ['JIRA_TOKEN']}")
logging.getLogger("celery").error("No redis://:hunter2@127.0.0.1:1/0")
try:
    raise ValueError("ghs_" + "installation0token")
except ValueError:
    log("crash", trace=True)
"""


def test_every_line_is_json_and_holds_no_secret(monkeypatch):
    monkeypatch.setenv("JIRA_TOKEN", 'se"cr.et')
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    turn, broker, crash = map(json.loads, done.stderr.splitlines())
    assert (turn["project"], turn["writes"], turn["error"]) == ("two\nlines", 3, "Bad token [secret]")
    assert broker["event"] == "No redis://[secret]@127.0.0.1:1/0"
    assert crash["traceback"].endswith("ValueError: [secret]")
