"""The extremes of a long sum, kept up to date from the variables that move, so that few runs read it all."""

from __future__ import annotations

from typing import Final, final

from clpfd.constraints.linear_form import LinearForm
from clpfd.store.integers import times
from clpfd.store.trail import Cell, Entry, Reversible, Trail
from clpfd.store.variable import IntVar


@final
class _Counted:
    """A holder's bounds, as the tally has them."""

    def __init__(self, trail: Trail, holder: IntVar, coefficient: int) -> None:
        self.coefficient: Final = coefficient
        self.low: Final = Cell(trail, holder.min())
        self.high: Final = Cell(trail, holder.max())


@final
class Tally(Reversible):
    def __init__(self, trail: Trail, form: LinearForm) -> None:
        """The holders must be finite."""
        self.is_valid = True
        trail.save(self)
        self._counted: Final = {var: _Counted(trail, var, c) for var, c in form.coefficients.items()}
        least = most = form.constant
        for var, coefficient in form.coefficients.items():
            least += times(coefficient, var.min() if coefficient > 0 else var.max())
            most += times(coefficient, var.max() if coefficient > 0 else var.min())
        self.least: Final = Cell(trail, least)
        self.most: Final = Cell(trail, most)
        self.free: Final = Cell(trail, len(form.coefficients))
        self.widest: Final = Cell(trail, most - least)  # no addend spans more

    def restore(self, entry: Entry) -> None:
        """Backtracking has gone back to before it was made."""
        self.is_valid = False

    def follow(self, holder: IntVar) -> None:
        counted = self._counted.get(holder)
        if counted is None:
            return
        risen, fallen = holder.min() - counted.low.value, counted.high.value - holder.max()
        if risen or fallen:
            counted.low.set(holder.min())
            counted.high.set(holder.max())
            weight, is_positive = abs(counted.coefficient), counted.coefficient > 0
            self.least.set(self.least.value + weight * (risen if is_positive else fallen))
            self.most.set(self.most.value - weight * (fallen if is_positive else risen))
            if holder.is_fixed():
                self.free.set(self.free.value - 1)

    def is_slack(self, is_equation: bool) -> bool:
        """Whether a run would neither prune nor retire the constraint."""
        widest = self.widest.value
        needed = widest if is_equation else 1
        return self.free.value > 2 and -self.least.value >= widest and self.most.value >= needed
