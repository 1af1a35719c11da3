import json
import shutil
from dataclasses import dataclass

import pytest

from milepost.plugin.cli import main
from tests.needs import ROOT


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def words(self):
        """The output, whatever the width at which it was wrapped."""
        return " ".join(self.out.split())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, which holds backlog.json: six issues, a capacity of 10 and a budget of 24."""
    shutil.copy(ROOT / "tests/samples/backlog-v1.json", tmp_path / "backlog.json")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def milepost(folder, capsys):
    """Runs the command's entry point. An exception that would be a traceback fails the test."""

    def run(line, *more):
        with pytest.raises(SystemExit) as ended:
            main([*line.split(), *map(str, more)])
        return Run(int(ended.value.code or 0), *capsys.readouterr())

    return run
