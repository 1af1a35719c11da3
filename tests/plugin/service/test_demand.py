from milepost.plugin.service.demand import Cause, Demand


def take_turn(demand, *, failed=False):
    """Takes the next turn as soon as it may start, and says when that was."""
    now = demand.ready_at
    demand.start(now)
    demand.finish(now, failed=failed)
    return now


def test_a_burst_of_changes_is_one_turn_that_later_changes_do_not_postpone():
    demand = Demand()
    for step in range(100):
        demand.ask(Cause.CHANGE, 1000 + step / 100)
    assert take_turn(demand) == 1002
    assert demand.ready_at is None


def test_a_command_does_not_wait_for_the_burst_to_settle():
    demand = Demand()
    demand.ask(Cause.CHANGE, 1000)
    demand.ask(Cause.COMMAND, 1000.5)
    assert (demand.ready_at, demand.urgent) == (1000.5, True)


def test_what_arrives_during_a_turn_gets_another_after_it():
    demand = Demand()
    demand.ask(Cause.CATCH_UP, 0)
    demand.start(0)
    demand.ask(Cause.COMMAND, 1)
    assert not demand.is_ready(100)
    demand.finish(2, failed=False)
    assert demand.is_ready(2)


def test_endless_changes_slow_to_a_turn_a_minute_but_commands_do_not():
    demand, turns = Demand(), []
    for second in range(1000, 4600):
        demand.ask(Cause.CHANGE, second)
        if demand.is_ready(second):
            turns.append(take_turn(demand))
    assert turns[:3] == [1002, 1005, 1008]
    assert turns[-1] - turns[-2] == 60
    demand.ask(Cause.COMMAND, 4600)
    assert demand.is_ready(4600)


def test_failures_back_off_up_to_a_quarter_of_an_hour_and_success_forgets_them():
    demand = Demand()
    demand.ask(Cause.CATCH_UP, 0)
    times = [take_turn(demand, failed=True) for _ in range(2000)]
    assert times[:4] == [0, 2, 6, 14]
    assert times[-1] - times[-2] == 900
    take_turn(demand)
    assert (demand.failures, demand.ready_at) == (0, None)


def test_only_a_command_cuts_a_back_off_short():
    demand = Demand()
    demand.ask(Cause.CATCH_UP, 0)
    now = [take_turn(demand, failed=True) for _ in range(20)][-1]
    demand.ask(Cause.CHANGE, now)
    demand.ask(Cause.SCHEDULE, now, tick=now)
    assert demand.ready_at == now + 900
    demand.ask(Cause.COMMAND, now)
    assert demand.ready_at == now + 2


def test_a_failed_command_stays_in_front_for_one_retry():
    demand = Demand()
    demand.ask(Cause.COMMAND, 0)
    take_turn(demand, failed=True)
    assert demand.urgent
    take_turn(demand, failed=True)
    assert not demand.urgent


def test_a_scheduled_time_counts_once():
    demand = Demand()
    demand.ask(Cause.SCHEDULE, 60, tick=60)
    take_turn(demand)
    demand.ask(Cause.SCHEDULE, 63, tick=60)
    assert demand.ready_at is None


def test_a_command_that_search_may_not_show_yet_is_looked_for_twice_more():
    demand = Demand()
    demand.ask(Cause.LAGGING_COMMAND, 100)
    assert [take_turn(demand) for _ in range(3)] == [100, 105, 130]
    assert demand.ready_at is None
