"""Ctrl-C waits for a poll, is never lost, and leaves the program's own handler alone."""

import gc
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from clpfd import Prolog
from clpfd.host.interrupts import INTERRUPTS


def press():
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("then", [INTERRUPTS.check, press, lambda: None])
def test_it_arrives_at_a_poll_a_second_press_or_the_end(then):
    reached = []
    with pytest.raises(KeyboardInterrupt), INTERRUPTS.deferred():
        press()
        reached.append("pressed")
        then()
        reached.append("end")

    assert reached == (["pressed"] if then in (INTERRUPTS.check, press) else ["pressed", "end"])
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert next(Prolog().query("X = 1"))["X"] == 1


def test_a_press_during_a_garbage_collection_stops_the_query():
    def press_once(phase, info):
        gc.callbacks.remove(press_once)
        press()

    prolog = Prolog()
    prolog.consult_text("go :- call_with_time_limit(20, (repeat, length(L, 1), L = [L], fail)).")
    answers = prolog.query("go")
    gc.collect()
    gc.callbacks.append(press_once)

    with pytest.raises(KeyboardInterrupt):
        next(answers)


def test_another_thread_runs_queries_and_does_not_take_the_interrupt():
    with ThreadPoolExecutor(1) as pool:
        ask = pool.submit(lambda: next(Prolog().query("X = 1"))["X"])
        assert ask.result() == 1
        with pytest.raises(KeyboardInterrupt), INTERRUPTS.deferred():
            press()
            check = pool.submit(INTERRUPTS.check).exception()

    assert check is None


def test_a_handler_of_the_program_stays_in_place():
    seen = []
    before = signal.signal(signal.SIGINT, lambda number, frame: seen.append(number))
    try:
        with INTERRUPTS.deferred():
            press()
        press()
    finally:
        signal.signal(signal.SIGINT, before)

    assert seen == [signal.SIGINT] * 2
