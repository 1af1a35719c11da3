import pytest

from milepost.adapters.config import Config
from milepost.adapters.config_file import load_config, parse_config
from milepost.solver import InputError


def parsed(text):
    return parse_config("milepost.yml", text.encode())


@pytest.mark.parametrize("text", ["", "# Nothing yet\n", "---\n", "capacity:\nbot:\n"])
def test_a_config_that_says_nothing_gives_the_defaults(text):
    assert parsed(text) == Config()


def test_a_config_reads_the_same_in_json_and_in_utf16(tmp_path):
    (tmp_path / "config.json").write_text('{"capacity": 30, "bot": {"mode": "auto"}}', encoding="utf-16")
    assert load_config(tmp_path / "config.json") == parsed("Capacity: '30'\nbot:\n\u00a0\u00a0mode: Auto\n")


def test_names_stay_as_they_were_written():
    config = parsed("release_names: [1.9, 1.10]\nstakeholders: {no: 2}\nkeep_order: yes\n")
    assert (config.release_names, config.stakeholders[0].name, config.keep_order) == (("1.9", "1.10"), "no", True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\ncapasity: 30\n", "line 2: unknown key 'capasity'. Did you mean 'capacity'?"),
        ("max-releases: 3\n", "line 1: unknown key 'max-releases'. Did you mean 'max_releases'?"),
        ("bot:\n  mode: auto\n  max_move: 3\n", "line 3: unknown key 'max_move' in 'bot'. Did you mean 'max_moves'?"),
        (
            "stakeholders:\n- name: ops\n  wieght: 3\n",
            "line 3: unknown key 'wieght' in stakeholder 'ops'.",
        ),
        ("stakeholders:\n  ops:\n    wieght: 3\n", "line 3: unknown key 'wieght' in 'stakeholders.ops'. Did you mean"),
        ("labels:\n  big:\n    cots: 3\n", "line 3: unknown key 'cots' in 'labels.big'. Did you mean 'cost'?"),
        ("jira:\njql: labels = web\n", "line 2: unknown key 'jql'. It belongs under 'jira'."),
        ("bot:\n  colour: red\n", "line 2: unknown key 'colour' in 'bot'. The keys here are mode,"),
        ("bot:\n  mode: automatic\n", "line 2: 'bot.mode' must be 'suggest' or 'auto', not 'automatic'."),
        ("labels:\n  big: epik\n", "line 2: 'labels.big' must be"),
        ("capacity: 0\n", "line 1: 'capacity' must be more than 0, not '0'."),
        ("cadence: often\n", "line 1: 'cadence': 'often' is not a length of time"),
        ("- capacity: 3\n", "the file must be a mapping of keys to values"),
        ("version: 2\nnew_key: 1\n", "is in format version 2"),
        ("#" * 1_000_001, "limit of 1 MB"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_names_the_file_the_line_and_the_fix(text, message):
    with pytest.raises(InputError) as caught:
        parsed(text)
    assert str(caught.value).startswith("milepost.yml")
    assert message in str(caught.value)
