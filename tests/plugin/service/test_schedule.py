from datetime import UTC, datetime

import pytest

from milepost.plugin.service.schedule import Schedule, default_cron, parse_cron, parse_zone
from milepost.solver import InputError


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def fire_times(cron, zone, start, count):
    schedule, times = Schedule(parse_cron(cron), parse_zone(zone)), [None]
    for _ in range(count):
        times.append(schedule.get_next_fire_time(times[-1], times[-1] or utc(start)))
    return [f"{time:%a %d %H:%M}" for time in times[1:]]


@pytest.mark.parametrize("cron", ["0 9 * * 0", "0 9 * * 7", "0 9 * * sun"])
def test_weekdays_count_from_sunday(cron):
    assert fire_times(cron, "UTC", "2027-03-01", 1) == ["Sun 07 09:00"]


def test_a_day_of_the_month_or_a_weekday_is_enough():
    assert fire_times("0 0 3 * 5", "UTC", "2027-03-01", 2) == ["Wed 03 00:00", "Fri 05 00:00"]


def test_a_time_that_the_clocks_skip_still_gets_its_turn():
    assert fire_times("30 2 * * *", "europe/berlin", "2027-03-27", 3) == [
        "Sat 27 01:30",
        "Sun 28 01:00",
        "Mon 29 00:30",
    ]


def test_a_time_that_the_clocks_repeat_gets_one_turn():
    assert fire_times("30 2 * * *", "Europe/Berlin", "2027-10-31", 2) == ["Sun 31 00:30", "Mon 01 01:30"]
    assert fire_times("30 2 * * *", "Europe/Berlin", "2027-10-31T01:10", 1) == ["Mon 01 01:30"]


def test_servers_that_wake_at_different_moments_agree_on_the_tick():
    schedule = Schedule("*/5 * * * *", parse_zone("Asia/Kolkata"))
    ticks = {schedule.last_tick(utc(f"2027-03-01T10:{rest}")) for rest in ("05:00", "05:00.002", "07:31")}
    assert ticks == {utc("2027-03-01T10:05").timestamp()}


def test_the_default_is_four_times_an_hour_and_spreads_projects_out():
    crons = {default_cron(f"github:acme/{number}") for number in range(200)}
    assert len(crons) == 15
    for cron in crons:
        minutes = sorted(int(time[-2:]) for time in fire_times(cron, "UTC", "2027-03-01", 4))
        assert minutes == list(range(minutes[0], 60, 15))


@pytest.mark.parametrize("cron", ["daily", "* * *", "61 * * * *", "0 0 30 2 *", "*/0 * * * *", ""])
def test_a_bad_schedule_is_refused_with_an_example(cron):
    with pytest.raises(InputError, match="mon-fri"):
        parse_cron(cron)


def test_a_misspelt_zone_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'Europe/Berlin'"):
        parse_zone("Europe/Berln")
