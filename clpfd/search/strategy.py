"""The options of labeling/2: which variable comes next, and how its domain is split."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.store.variable import IntVar

LEFTMOST: Final = 0
FIRST_FAIL: Final = 1
MOST_CONSTRAINED: Final = 2
SMALLEST_MIN: Final = 3
LARGEST_MAX: Final = 4
SELECTIONS: Final = {
    "leftmost": LEFTMOST,
    "ff": FIRST_FAIL,
    "ffc": MOST_CONSTRAINED,
    "min": SMALLEST_MIN,
    "max": LARGEST_MAX,
}

STEP: Final = 0
ENUM: Final = 1
BISECT: Final = 2
BRANCHINGS: Final = {"step": STEP, "enum": ENUM, "bisect": BISECT}


@final
class Strategy:
    def __init__(self, selection: i64 = LEFTMOST, branching: i64 = STEP, down: bool = False) -> None:
        self.selection: Final = selection
        self.branching: Final = branching
        self.down: Final = down

    def select(self, variables: list[IntVar], start: i64, floor: int | None) -> IntVar:
        """The next variable, given that the first one not fixed is at `start`. Ties go to the left.

        No variable ranks below `floor`, if that is known, so the first that reaches it wins.
        """
        best = variables[start]
        selection = self.selection
        if selection == LEFTMOST:
            return best
        best_rank = self.rank(best)
        has_floor = selection == FIRST_FAIL or (floor is not None and selection != MOST_CONSTRAINED)
        lowest = 2 if floor is None else floor
        for index in range(start + 1, len(variables)):
            if has_floor and best_rank <= lowest:
                break
            var = variables[index]
            if not var.is_fixed():
                rank = self.rank(var)
                if rank < best_rank or (
                    selection == MOST_CONSTRAINED and rank == best_rank and var.degree > best.degree
                ):
                    best, best_rank = var, rank
        return best

    def rank(self, var: IntVar) -> int:
        if self.selection == SMALLEST_MIN:
            return var.min()
        return -var.max() if self.selection == LARGEST_MAX else var.size()

    def split_value(self, var: IntVar) -> int:
        """The value to try, or with BISECT the greatest of the lower half."""
        if self.branching != BISECT:
            return var.max() if self.down else var.min()
        total = var.min() + var.max()
        middle = total // 2 if total >= 0 else -(-total // 2)  # towards zero, as SWI-Prolog splits
        return middle - 1 if middle == var.max() else middle
