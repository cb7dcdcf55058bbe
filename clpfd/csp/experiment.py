"""The paper's experiment (section 5): one solver on each random problem, with and without elimination."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from clpfd.csp.elimination import Reduction, linear_elimination
from clpfd.csp.generator import Parameters, generate
from clpfd.csp.problem import Problem
from clpfd.csp.solver import Outcome, allow_interrupt, solve

Solver: TypeAlias = Callable[[Problem], Outcome]


@dataclass(frozen=True)
class Measurement:
    backtracks: int
    refuted: int
    seconds: float
    """CPU time, with that of the elimination if there was one."""
    satisfiable: bool | None
    """None if the search gave up."""


@dataclass(frozen=True)
class Trial:
    """One problem, solved both ways."""

    parameters: Parameters
    elimination: Measurement
    plain: Measurement

    @property
    def gave_up(self) -> bool:
        return self.elimination.satisfiable is None or self.plain.satisfiable is None


def sweep(
    rows: Iterable[Parameters],
    instances: int = 20,
    seed: int = 0,
    *,
    executor: Executor | None = None,
    max_backtracks: int | None = None,
    poll: Callable[[], None] = allow_interrupt,
) -> Iterator[Trial]:
    """The trials of `instances` problems for each row, in order, each given as soon as it is ready.

    They run on `executor`, or else one by one in this thread. The last two arguments go to `solve`.
    """
    tasks = ((parameters, instance) for parameters in rows for instance in range(instances))
    run = partial(_run_trial, seed=seed, solver=partial(solve, max_backtracks=max_backtracks, poll=poll))
    return map(run, tasks) if executor is None else executor.map(run, tasks)


def _run_trial(task: tuple[Parameters, int], seed: int, solver: Solver) -> Trial:
    parameters, instance = task
    problem = generate(parameters, seed, instance)
    elimination = _measure(problem, linear_elimination, solver)
    plain = _measure(problem, Reduction, solver)  # which eliminates nothing
    if {elimination.satisfiable, plain.satisfiable} == {True, False}:
        raise AssertionError(f"elimination changed the answer to instance {instance} of {parameters}")
    return Trial(parameters, elimination, plain)


def _measure(problem: Problem, reduce: Callable[[Problem], Reduction], solver: Solver) -> Measurement:
    start = time.thread_time()
    reduction = reduce(problem)
    outcome = solver(reduction.remainder())
    solution = None if outcome.solution is None else reduction.extend(outcome.solution)
    seconds = round(time.thread_time() - start, 6)
    if solution is not None and not problem.is_solution(solution):
        raise AssertionError(f"{solution} does not solve the original problem")
    satisfiable = None if outcome.gave_up else solution is not None
    return Measurement(outcome.backtracks, outcome.refuted, seconds, satisfiable)
