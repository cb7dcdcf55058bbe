"""The search of the paper's solver: backtracking that restores arc consistency after each assignment.

This is the compiled part. A set of values is a mask: an integer whose bit a is set if a is in the set.
"""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

POLL_INTERVAL: Final = 1024


@final
class Variable:
    def __init__(self, domain: int) -> None:
        self.domain = domain
        self.size: i64 = domain.bit_count()
        self.assigned = False
        self.neighbours: list[Variable] = []
        self.conflicts: list[list[int]] = []
        # Whether it has lost values since its neighbours were last revised against it.
        self.changed = True

    def connect(self, neighbours: "list[Variable]", conflicts: list[list[int]]) -> None:
        """Our value a rules out the values conflicts[a][k] of neighbours[k]."""
        self.neighbours = neighbours
        self.conflicts = conflicts

    def current_conflicts(self) -> list[list[int]]:
        """The conflicts of the values that are still in the domain."""
        rows = []
        rest = self.domain
        while rest:
            value = rest.bit_length() - 1
            rows.append(self.conflicts[value])
            rest ^= 1 << value
        return rows


@final
class Saved:
    """A domain as it was before a change, linked to the change before that: the trail."""

    def __init__(self, variable: Variable, earlier: "Saved | None") -> None:
        self.variable = variable
        self.domain = variable.domain
        self.size = variable.size
        self.earlier = earlier


@final
class Choice:
    """A variable being assigned, the values it has yet to try, and the trail before the first of them."""

    def __init__(self, variable: Variable, trail: Saved | None) -> None:
        self.variable = variable
        self.untried = variable.domain
        self.trail = trail


@final
class Search:
    """One search for a first solution, which calls `poll` every so often and ends at `limit` backtracks."""

    def __init__(self, variables: list[Variable], poll: Callable[[], None], limit: i64) -> None:
        self.variables = variables
        self.poll = poll
        self.limit = limit
        self.until_poll: i64 = 0
        self.trail: Saved | None = None
        self.backtracks: i64 = 0
        self.refuted: i64 = 0
        self.gave_up = False

    def run(self) -> bool:
        """Whether it finds a solution. If so, every domain is left as its one value in that solution."""
        if any(variable.size == 0 for variable in self.variables) or not self.propagate():
            return False
        choices: list[Choice] = []
        while (variable := self.select()) is not None:
            variable.assigned = True
            choices.append(Choice(variable, self.trail))
            while not self.assign_next(choices[-1]):
                choices.pop().variable.assigned = False
                if not choices:
                    return False
                if self.backtracks >= self.limit:
                    self.gave_up = True
                    return False
                self.backtracks += 1
        return True

    def select(self) -> Variable | None:
        """dom/deg: the first unassigned variable with the fewest values for its number of constraints."""
        best: Variable | None = None
        for variable in self.variables:
            if not variable.assigned and (
                best is None or variable.size * len(best.neighbours) < best.size * len(variable.neighbours)
            ):
                best = variable
        return best

    def assign_next(self, choice: Choice) -> bool:
        """Assign the least untried value that arc consistency does not refute, if there is one."""
        while choice.untried:
            self.undo_to(choice.trail)
            higher = choice.untried & (choice.untried - 1)
            value = choice.untried ^ higher
            choice.untried = higher
            if choice.variable.size == 1:
                return True  # Arc consistency has already drawn every conclusion from this value.
            self.remove(choice.variable, choice.variable.domain ^ value)
            if self.propagate():
                return True
            self.refuted += 1
        return False

    def propagate(self) -> bool:
        """Restore arc consistency (AC-3 over variables). False if that would empty a domain."""
        while (variable := self.smallest_changed()) is not None:
            self.until_poll -= 1
            if self.until_poll < 0:
                self.until_poll = POLL_INTERVAL
                self.poll()
            variable.changed = False
            if not self.revise_neighbours(variable):
                return False
        return True

    def smallest_changed(self) -> Variable | None:
        """Any order gives the same domains, but small ones prune most and so fail soonest."""
        best: Variable | None = None
        for variable in self.variables:
            if variable.changed and (best is None or variable.size < best.size):
                best = variable
        return best

    def revise_neighbours(self, source: Variable) -> bool:
        """Take from each neighbour the values that conflict with every value of `source`."""
        rows = source.current_conflicts()
        for k in range(i64(len(source.neighbours))):
            target = source.neighbours[k]
            if target.size == 1 and not target.changed:
                continue  # `source` was revised against that one value, so all it has left supports it.
            unsupported = target.domain
            for row in rows:
                unsupported &= row[k]
                if not unsupported:
                    break
            if unsupported == target.domain:
                return False
            if unsupported:
                self.remove(target, unsupported)
        return True

    def remove(self, variable: Variable, values: int) -> None:
        if not variable.changed:  # Or else it has been saved since the last assignment.
            self.trail = Saved(variable, self.trail)
            variable.changed = True
        variable.domain ^= values
        while values:  # Compiled, this is faster than a call of bit_count.
            values &= values - 1
            variable.size -= 1

    def undo_to(self, trail: Saved | None) -> None:
        """Go back to an earlier state, which was arc consistent."""
        saved = self.trail
        while saved is not None and saved is not trail:
            saved.variable.domain = saved.domain
            saved.variable.size = saved.size
            saved.variable.changed = False
            saved = saved.earlier
        self.trail = trail
