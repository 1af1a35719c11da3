import json
import re

import jsonschema
import pytest
import yaml

from milepost.adapters.config import Config, json_schema
from milepost.adapters.config_file import load_config, parse_config
from milepost.solver import InputError, Settings
from tests.needs import ROOT

SAMPLE = ROOT / "tests/samples/config-v1.yml"
MANUAL = ROOT / "docs/configuration.md"


def test_the_sample_of_version_1_opens():
    config = load_config(SAMPLE)
    assert (config.cadence, config.release_names, config.fields["Pain"].target) == (14, ("1.9", "1.10"), "urgency:ops")
    assert config.settings() == Settings(
        capacity=30, budget=120, releases=3, max_releases=5, prefer="value", keep_order=False, seed=7
    )


def test_the_published_schema_is_current():
    published = (ROOT / "docs/config.schema.json").read_text(encoding="utf-8")
    assert json.loads(published) == json.loads(json_schema()), "Regenerate it: python -m milepost.adapters.config"


def test_the_schema_and_the_parser_accept_the_sample_and_the_manuals_examples():
    examples = re.findall(r"```yaml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    for text in SAMPLE.read_text(encoding="utf-8"), *examples:
        parse_config("example.yml", text.encode())
        jsonschema.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)), json.loads(json_schema()))


def test_the_manual_names_every_key():
    manual, config = MANUAL.read_text(encoding="utf-8"), Config().model_dump()
    keys = [f"{key}.{inner}" for key, it in config.items() if isinstance(it, dict) for inner in it]
    keys += [key for key, it in config.items() if not it or not isinstance(it, dict)]
    assert [key for key in keys if f"`{key}`" not in manual] == []


@pytest.mark.parametrize(
    ("cadence", "days"), [("weekly", 7), ("every 3 weeks", 21), ("10d", 10), ("monthly", 30), (5, 5)]
)
def test_a_cadence_is_written_as_people_say_it(cadence, days):
    assert Config(cadence=cadence).cadence == days


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cadence: often", "2 weeks"),
        ("capacity: 5\nminimum: 9", "above the capacity"),
        ("fields: {Pain: urgncy}", "Did you mean 'urgency'"),
        ("stakeholders: [ops, Ops]", "listed twice"),
        ("version: 2", "version"),
    ],
)
def test_a_mistake_is_named_with_its_fix(text, message):
    with pytest.raises(InputError, match=message):
        parse_config("milepost.yml", text.encode())
