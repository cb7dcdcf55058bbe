"""The running system: its clocks and memory."""

from __future__ import annotations

import gc
import os
import time

from clpfd.arithmetic.evaluation import evaluate
from clpfd.builtins.program.declarations import declared
from clpfd.host.memory import resident_bytes
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import choice_arg, indicator_arg, integer_arg
from clpfd.terms.errors import existence_error
from clpfd.terms.term import Term, compound, make_list

TOPIC = Topic("The system", __name__)

_STARTED = time.time()
_NAP = 0.02
# All memory is one pool here. The key of an area gives [Used, Free], and that of a size one number.
_AREAS = "memory core global_stack local_stack trail_stack cstr_stack trail choice program".split()
_SIZES = "stack globalused localused heapused".split()


@TOPIC.builtin("statistics(+Key, -Value)")
def statistics(machine: Machine, key: Term, value: Term) -> bool:
    """Value measures the process so far.

    `cputime` is in seconds. `runtime`, `system_time` and `walltime` give `[Total, SinceLastAsked]` in
    milliseconds, and `real_time` in seconds. `inferences` counts the machine's steps; `memory` bytes.
    """
    laps = {
        **dict.fromkeys(("runtime", "total_runtime", "cpu_time", "user_time"), time.process_time() * 1000),
        "system_time": os.times().system * 1000,
        "walltime": (time.time() - _STARTED) * 1000,
        "real_time": time.time(),
    }
    totals = {
        "cputime": time.process_time(),
        "process_cputime": time.process_time(),
        "inferences": machine.steps(),
        "epoch": _STARTED,
    }
    name = choice_arg(key, "key", (*totals, *laps, *_AREAS, *_SIZES))
    if name in totals:
        return machine.unify(value, totals[name])
    if name in _AREAS:
        return machine.unify(value, make_list([resident_bytes(), 0]))
    if name in _SIZES:
        return machine.unify(value, resident_bytes())
    total, counters = int(laps[name]), machine.runtime.counters
    before = integer_arg(counters.get((name,), 0))
    counters[name,] = total
    return machine.unify(value, make_list([total, total - before]))


@TOPIC.builtin("tty_size(-Rows, -Columns)")
def tty_size(machine: Machine, rows: Term, columns: Term) -> bool:
    """The size of the terminal; 24 by 80 if there is none."""
    import shutil  # here, as it is slow to import

    size = shutil.get_terminal_size()
    return machine.unify(rows, size.lines) and machine.unify(columns, size.columns)


@TOPIC.builtin("get_time(-Seconds)")
def get_time(machine: Machine, seconds: Term) -> bool:
    """Seconds have passed since the start of 1970."""
    return machine.unify(seconds, time.time())


@TOPIC.builtin("sleep(+Seconds)")
def sleep(machine: Machine, seconds: Term) -> bool:
    """Waits that long."""
    end = time.monotonic() + evaluate(compound("float", seconds))
    while (left := end - time.monotonic()) > 0:
        time.sleep(min(left, _NAP))
        machine.poll()
    return True


@TOPIC.builtin("$set_alarm(+Seconds, -Alarm)")
def set_alarm(machine: Machine, seconds: Term, alarm: Term) -> bool:
    machine.runtime.limits.alarms[alarm] = time.monotonic() + evaluate(compound("float", seconds))
    return True


@TOPIC.builtin("$remove_alarm(+Alarm)")
def remove_alarm(machine: Machine, alarm: Term) -> bool:
    machine.runtime.limits.alarms.pop(alarm, None)
    return True


@TOPIC.builtin("compile_predicates(:Indicators)")
def compile_predicates(machine: Machine, indicators: Term) -> bool:
    """Makes the dynamic predicates in a list of Name/Arity static."""
    for module, plain, _ in declared(machine, indicators):
        predicate = module.own(indicator_arg(plain))
        if predicate is None:
            raise existence_error("procedure", plain)
        predicate.dynamic = False
    return True


@TOPIC.builtin("garbage_collect")
def garbage_collect(machine: Machine) -> bool:
    """Frees the memory of recent cyclic garbage. Other garbage is freed as it arises."""
    gc.collect(0)
    return True
