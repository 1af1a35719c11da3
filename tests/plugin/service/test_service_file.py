import pytest

from milepost.plugin.service.job import ConfigFile
from milepost.plugin.service.service_file import load_setup
from milepost.solver import InputError
from tests.needs import ROOT

SAMPLE = ROOT / "tests/samples/service-v1.yml"


def terms(projects):
    return [(project.source, project.schedule.cron, project.schedule.zone.key) for project in projects]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_first_format_opens_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "service.yml"
    path.write_text(SAMPLE.read_text(), encoding, newline="\r\n")
    assert terms(load_setup(path).named) == [
        ("github:acme/shop", "30 6 * * *", "Europe/Berlin"),
        ("jira:SHOP", "0 7 * * 1-5", "America/New_York"),
    ]


def test_an_entry_beats_the_options_which_beat_the_top_of_the_file():
    setup = load_setup(SAMPLE, ["JIRA:Shop", "github:acme/blog"], schedule="@daily")
    assert terms(setup.named) == [
        ("github:acme/shop", "0 0 * * *", "Europe/Berlin"),
        ("jira:SHOP", "0 7 * * 1-5", "America/New_York"),
        ("github:acme/blog", "0 0 * * *", "Europe/Berlin"),
    ]


def test_a_repository_that_is_both_named_and_installed_is_served_once():
    served = load_setup(SAMPLE).with_installed(["ACME/Shop", "acme/blog"])
    assert [project.source for project in served] == ["github:acme/shop", "jira:SHOP", "github:acme/blog"]


def test_a_config_is_found_beside_the_service_file(tmp_path):
    (tmp_path / "shop.yml").write_text("capacity: 8\n")
    (tmp_path / "service.yml").write_text("projects:\n- {source: 'jira:SHOP', config: shop.yml}\n- jira:BLOG\n")
    configs = [project.config for project in load_setup(tmp_path / "service.yml").named]
    assert configs == [ConfigFile("shop.yml", "capacity: 8\n"), None]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("version: 2\nthings: []", "Upgrade Milepost"),
        ("projects:\n- source: jira:A\n  shedule: '@daily'", "line 3.*Did you mean 'schedule'"),
        ("projects:\n- jira:A\n- source: jira:B\n  timezone: Mars", "line 4.*no time zone"),
        ("projects:\n- jira:A\n- backlog.csv", "line 3.*does not name a tracker"),
        ("projects: [jira:a, jira:A]", "lists jira:A twice"),
        ("config: gone.yml", "no file .*gone.yml"),
        ("config: service.yml", "unknown key 'config'"),
    ],
)
def test_a_mistake_is_refused_with_its_place(tmp_path, text, complaint):
    (tmp_path / "service.yml").write_text(text)
    with pytest.raises(InputError, match=complaint):
        load_setup(tmp_path / "service.yml")
