"""Walks over terms of any depth, cyclic ones included."""

from __future__ import annotations

from collections import Counter
from typing import Final, final

from mypy_extensions import i64

from clpfd.terms.term import COMMA, Struct, Term, Var, deref

# A walk looks for cycles only after this many compound terms.
PATIENCE: Final = 512
_SAMPLE_MASK: Final = 63
# Recursion is quicker than a stack of our own, and safe this deep.
SAFE_DEPTH: Final = 48
# How far below its conjunctions a goal is searched for ground parts.
_OPENED_DEPTH: Final = 4


@final
class CycleGuard:
    """Ends a long walk over cyclic terms, at almost no cost to a walk over a tree.

    It remembers one step in 64 until a step repeats, and every step from then on.
    """

    def __init__(self) -> None:
        self.steps: i64 = 0
        self.tripped = False
        self.seen: Final[set[tuple[Struct, Struct]]] = set()

    def repeats(self, left: Struct, right: Struct) -> bool:
        self.steps += 1
        if not self.tripped and self.steps & _SAMPLE_MASK:
            return False
        if (left, right) in self.seen:
            self.tripped = True
            return True
        self.seen.add((left, right))
        return False


def find_variables(term: Term, found: list[Var], first_only: bool = False) -> bool:
    """Append each occurrence of a variable, from left to right.

    Returns False if a shared or cyclic subterm was skipped, and so some repeated occurrences too.
    """
    later: list[Term] = []
    guard: CycleGuard | None = None
    steps: i64 = 0
    while True:
        term = deref(term)
        if isinstance(term, Struct):
            steps += 1
            if steps == PATIENCE:
                guard = CycleGuard()
            if guard is None or not guard.repeats(term, term):
                # The first argument that may hold a variable comes next; any others wait.
                following: Term = None
                for index in range(term.functor.arity - 1, i64(-1), -1):
                    argument = term.arg(index)
                    if isinstance(argument, (Var, Struct)):
                        if following is not None:
                            later.append(following)
                        following = argument
                term = following
                continue
        elif isinstance(term, Var):
            found.append(term)
            if first_only:
                return True
        if not later:
            return guard is None or not guard.tripped
        term = later.pop()


def term_variables(term: Term) -> list[Var]:
    found: list[Var] = []
    find_variables(term, found)
    return list(dict.fromkeys(found)) if len(found) > 1 else found


def occurrences(term: Term) -> Counter[Var]:
    found: list[Var] = []
    find_variables(term, found)
    return Counter(found)


def first_variable(term: Term) -> Var | None:
    found: list[Var] = []
    find_variables(term, found, True)
    return found[0] if found else None


def is_ground(term: Term) -> bool:
    return first_variable(term) is None


def cycle_entries(term: Term) -> list[Struct]:
    """Subterms such that every cycle passes through one of them. Empty for a finite term."""
    if find_variables(term, []):
        return []
    entries: dict[Struct, None] = {}
    is_open: dict[Struct, bool] = {}
    stack: list[tuple[Term, bool]] = [(term, False)]
    while stack:
        item, leaving = stack.pop()
        node = deref(item)
        if not isinstance(node, Struct):
            continue
        if leaving:
            is_open[node] = False
        elif node not in is_open:
            is_open[node] = True
            stack.append((node, True))
            for argument in reversed(node.args()):
                stack.append((argument, False))
        elif is_open[node]:
            entries[node] = None
    return list(entries)


def is_cyclic(term: Term) -> bool:
    return bool(cycle_entries(term))


@final
class Copier:
    """Copies terms with fresh, plain variables. `renamed` may be filled in beforehand."""

    def __init__(self) -> None:
        self.renamed: Final[dict[Var, Term]] = {}
        self.kept: set[Struct] | None = None  # parts that are not copied
        self.met_attributes = False
        # Copies whose arguments are still the originals.
        self._unfinished: list[Struct] | None = None
        self._guard: CycleGuard | None = None
        self._shared: dict[Struct, Struct] | None = None
        self._steps: i64 = 0

    def copy(self, term: Term) -> Term:
        result = self._copy(term, 0)
        unfinished = self._unfinished
        while unfinished:
            node = unfinished.pop()
            node.first = self._copy(node.first, 1)
            node.second = self._copy(node.second, 1)
            node.rest = self._copy_rest(node.rest, 1)
        return result

    def copy_open_parts(self, goal: Term, depth: i64 = 0) -> Term:
        """A copy of a goal that shares its ground arguments, and so lasts only until backtracking."""
        goal = deref(goal)
        if not isinstance(goal, Struct) or self._steps > 2 * SAFE_DEPTH:
            return self.copy(goal)
        if depth >= _OPENED_DEPTH:
            return goal if is_ground(goal) else self.copy(goal)
        self._steps += 1
        below = depth if goal.functor is COMMA else depth + 1
        first = self.copy_open_parts(goal.first, below)
        second = self.copy_open_parts(goal.second, below)
        rest = goal.rest
        if isinstance(rest, list):
            return Struct(goal.functor, first, second, [self.copy_open_parts(part, below) for part in rest])
        return Struct(goal.functor, first, second, self.copy_open_parts(rest, below))

    def met_sharing(self) -> bool:
        """False proves that what was copied has no cycle."""
        return self._shared is not None

    def _copy(self, term: Term, depth: i64) -> Term:
        if isinstance(term, Var):
            term = deref(term)
            if isinstance(term, Var):
                return self._rename(term)
        if not isinstance(term, Struct) or (self.kept is not None and term in self.kept):
            return term
        self._steps += 1
        if depth == SAFE_DEPTH or self._steps > PATIENCE:
            return self._shell(term)
        first = self._copy(term.first, depth + 1)
        second = self._copy(term.second, depth + 1)
        rest = None if term.rest is None else self._copy_rest(term.rest, depth + 1)
        return Struct(term.functor, first, second, rest)

    def _copy_rest(self, rest: Term, depth: i64) -> Term:
        if isinstance(rest, list):
            return [self._copy(argument, depth) for argument in rest]
        return self._copy(rest, depth)

    def _rename(self, var: Var) -> Term:
        fresh = self.renamed.get(var)
        if fresh is None:
            fresh = Var()
            self.renamed[var] = fresh
            if var.attributes is not None:
                self.met_attributes = True
        return fresh

    def _shell(self, term: Struct) -> Struct:
        shell = Struct(term.functor, term.first, term.second, term.rest)
        earlier = self._remember(term, shell) if self._steps > PATIENCE else shell
        if earlier is shell:
            if self._unfinished is None:
                self._unfinished = []
            self._unfinished.append(shell)
        return earlier

    def _remember(self, term: Struct, shell: Struct) -> Struct:
        shared = self._shared
        if shared is not None:
            return shared.setdefault(term, shell)
        guard = self._guard
        if guard is None:
            self._guard = CycleGuard()
        elif guard.repeats(term, term):
            self._shared = {}
        return shell


def is_flat(term: Struct) -> bool:
    """Whether every argument is atomic."""
    for index in range(term.functor.arity):
        if isinstance(deref(term.arg(index)), (Var, Struct)):
            return False
    return True


def copy_atomic(term: Term) -> Term | None:
    """The copy of an atomic or flat term, which needs no bookkeeping. None for any other."""
    term = deref(term)
    if isinstance(term, Struct):
        if not is_flat(term):
            return None
        rest = term.rest
        others = [deref(argument) for argument in rest] if isinstance(rest, list) else deref(rest)
        return Struct(term.functor, deref(term.first), deref(term.second), others)
    return None if isinstance(term, Var) else term


def copy_term(term: Term) -> Term:
    """A copy with fresh variables, which have no attributes."""
    copy = copy_atomic(term)
    return Copier().copy(term) if copy is None else copy
