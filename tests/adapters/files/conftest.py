import pytest

from milepost.adapters.config import Config
from milepost.adapters.files.kinds import read_file
from milepost.solver import InputError


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Reads text or bytes as a file whose name gives nothing away."""
    monkeypatch.chdir(tmp_path)

    def read(content, name="backlog", **config):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(name, Config(**config))

    return read


@pytest.fixture
def refusal(read):
    def refusal(content, name="backlog"):
        with pytest.raises(InputError) as caught:
            read(content, name)
        return str(caught.value)

    return refusal
