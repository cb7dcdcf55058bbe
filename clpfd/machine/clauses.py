"""Clauses, the chains that hold them, and indexes on their arguments."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.machine.conditions import glance_at
from clpfd.machine.frames import FEWEST_REGISTERS, Choice, Instruction
from clpfd.machine.instructions import PROCEED, Cut
from clpfd.machine.patterns import NOTHING, Atomic, Compound, Pattern, match_argument
from clpfd.terms.goals import CUT, SINGLE_SIDED, first_goal
from clpfd.terms.names import NECK
from clpfd.terms.order import same_atomic
from clpfd.terms.term import COMMA, TRUE, Atom, Functor, Struct, Term, Var, deref
from clpfd.terms.walks import Copier, copy_term, is_flat
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Module
    from clpfd.machine.predicates import Predicate
    from clpfd.syntax.reader import ReadTerm

NEVER: Final = 1 << 60
_NAN: Final = object()
_NO_COMPOUND: Final = Compound(COMMA, [])
NO_KEY: Final = Struct(COMMA, None, None, None)


@final
class Code:
    def __init__(self, head: list[Pattern], cut_register: i64, body: Instruction, width: i64) -> None:
        # Each matches the register at its position. Fields are quicker to reach than an array's items.
        self.count: Final[i64] = len(head)
        self.first: Final = head[0] if head else NOTHING
        self.second: Final = head[1] if len(head) > 1 else NOTHING
        self.rest: Final[vec[Pattern]] = vec[Pattern](head[2:])
        # Where the body expects the barrier of its cuts, or -1 if it has none.
        self.cut_register: Final = cut_register
        self.body: Final = body
        self.width: Final = width
        self.cuts_once = False
        self._opener: Final = self.first if isinstance(self.first, Compound) else _NO_COMPOUND
        self._key_position: i64 = -2

    def expect_key(self) -> None:
        """A switch that finds the clause by the first pattern's argument has matched its top already."""
        first = self.first
        if first is self._opener or (isinstance(first, Atomic) and isinstance(first.value, (Atom, int))):
            self._key_position = first.position

    def match(self, machine: Machine, registers: list[Term], position: i64, key: Struct) -> bool:
        """A switch gives the position that it has chosen by, and any compound term there. Others give -1."""
        if self.width > FEWEST_REGISTERS:
            machine.reserve(self.width)
        if self.count == 0:
            return True
        if self._key_position != position:
            if not match_argument(self.first, registers, machine):
                return False
        elif not self._opener.match_arguments(key, registers, machine):
            return False
        if self.count == 1:
            return True
        if not match_argument(self.second, registers, machine):
            return False
        return self.count == 2 or self._match_rest(machine, registers)

    def _match_rest(self, machine: Machine, registers: list[Term]) -> bool:
        for index in range(self.count - 2):
            if not match_argument(self.rest[index], registers, machine):
                return False
        return True

    def enter(self, machine: Machine, barrier: Choice) -> Instruction | None:
        if not self.match(machine, machine.registers, -1, NO_KEY):
            return None
        if self.cut_register >= 0:
            machine.registers[self.cut_register] = barrier
        return self.body

    def enter_last(
        self, machine: Machine, registers: list[Term], position: i64, key: Struct
    ) -> Instruction | None:
        """As `enter`, where its call has no choice point."""
        if not self.match(machine, registers, position, key):
            return None
        if self.cut_register >= 0:
            if self.cuts_once and isinstance(self.body, Cut) and not machine.alerted:
                return self.body.next
            registers[self.cut_register] = machine.choice
        return self.body


@final
class Clause:
    """Its terms are private: nothing may bind their variables. It is compiled when first called."""

    def __init__(self, predicate: Predicate, head: Term, body: Term, guard: Term | None) -> None:
        self.predicate: Final = predicate
        self.module: Module = predicate.module  # where the goals of its body are looked up
        self.head: Final = head
        self.body: Final = body
        # Only a => rule has one. Unless it is `true`, the body is (Guard, !, Rest).
        self.guard: Final = guard
        # Facts with only atomic arguments, the bulk of any large table, are matched without compiling.
        self.flat: Final = body is TRUE and guard is None and isinstance(head, Struct) and is_flat(head)
        self.glance: Final = glance_at(head, body)
        self.code: Code | None = None
        # Code whose head and guards leave the arguments as they are, for the next clause.
        self.tentative_code: Code | None = None
        # For clause/2: code that matches the head, and the body as one more argument.
        self.matching_code: Code | None = None
        self.was_used = False
        self.first_key: object = None
        # A call sees the clauses that were alive in the predicate's generation when it began.
        self.born: i64 = 0
        self.died: i64 = NEVER
        self.file = ""
        self.line: i64 = 0
        self.source: ReadTerm | None = None

    @property
    def names(self) -> dict[str, Var] | None:
        return None if self.source is None else self.source.variables

    def as_term(self) -> Term:
        if self.guard is None or self.guard is TRUE:
            return Struct(NECK if self.guard is None else SINGLE_SIDED, self.head, self.body, None)
        rest = cast(Struct, cast(Struct, self.body).second).second
        return Struct(SINGLE_SIDED, Struct(COMMA, self.head, self.guard, None), rest, None)

    def line_of(self, goal: Term) -> int:
        source = self.source
        return source.line_of(goal) if source is not None and isinstance(goal, Struct) else int(self.line)

    def key(self, position: i64) -> object:
        """What an argument must look like to match, or None if anything might."""
        head = self.head
        if not isinstance(head, Struct) or not 0 <= position < head.functor.arity:
            return None
        argument = head.arg(position)
        if isinstance(argument, Struct):
            return None if self.predicate.is_integer(position) else argument.functor
        return None if isinstance(argument, Var) else argument

    def is_ruled_out(self, machine: Machine, arguments: list[Term]) -> bool:
        """A tracer or a meter must see it fail, and the head rule may give its variables other values."""
        if self.glance is None or machine.meter is not None or machine.database.tracer is not None:
            return False
        return self.predicate.integers == 0 and self.glance.rules_out(arguments)

    def commits_by_key(self, position: i64, output: i64 = -1) -> bool:
        """Whether it cuts at once, and matches every call with its key here and with the output unbound."""
        cuts = first_goal(self.body) is CUT or self.guard is TRUE
        if not cuts or self.predicate.integers != 0 or (output >= 0 and self.guard is not None):
            return False
        parts: list[Term] = []
        for place, argument in enumerate(self.head.args() if isinstance(self.head, Struct) else []):
            if place == position and isinstance(argument, (Struct, Atom, int)):
                parts += argument.args() if isinstance(argument, Struct) else []
            elif place != output:
                parts.append(argument)
        return len({part for part in parts if isinstance(part, Var)}) == len(parts)

    def enter(self, machine: Machine, barrier: Choice) -> Instruction | None:
        code = self.code
        return self._enter_uncompiled(machine, barrier) if code is None else code.enter(machine, barrier)

    def _enter_uncompiled(self, machine: Machine, barrier: Choice) -> Instruction | None:
        # Many facts are used once, as a model's data are, and so are not worth compiling.
        is_plain = self.body is TRUE and self.guard is None and self.predicate.integers == 0
        first_use = is_plain and not self.was_used
        self.was_used = True
        head = copy_term(self.head) if first_use and not self.flat else self.head
        if (self.flat or first_use) and isinstance(head, Struct):
            registers = machine.registers
            for position in range(head.functor.arity):
                given = deref(registers[position])
                if isinstance(given, Struct) and self.predicate.is_integer(position):
                    break
                if not machine.unify(given, head.arg(position)):
                    return None
            else:
                return PROCEED
        return self.compiled().enter(machine, barrier)

    def unify_with_registers(self, machine: Machine) -> bool:
        """For clause/2: the registers hold the arguments of a head, and then a body."""
        if self.matching_code is None:
            head = self.head
            parts = head.args() if isinstance(head, Struct) else []
            parts.append(self.body)
            if self.flat or not self.was_used:
                self.was_used = True
                return _unify_copies(machine, parts, self.flat)
            self.matching_code = self.module.database.compiler.compile_match(parts, self.module)
        return self.matching_code.enter(machine, machine.choice) is not None

    def compiled(self) -> Code:
        return self._compile(False) if self.code is None else self.code

    def compiled_tentatively(self) -> Code:
        return self._compile(True) if self.tentative_code is None else self.tentative_code

    def _compile(self, is_tentative: bool) -> Code:
        code = self.module.database.compiler.compile_clause(self, is_tentative)
        if is_tentative:
            self.tentative_code = code
        else:
            self.code = code
        return code


def _unify_copies(machine: Machine, terms: list[Term], are_atomic: bool) -> bool:
    copier = None if are_atomic else Copier()
    for position, term in enumerate(terms):
        if not machine.unify(machine.registers[position], term if copier is None else copier.copy(term)):
            return False
    return True


@final
class Cell:
    def __init__(self, clause: Clause, following: Cell | None) -> None:
        self.clause: Final = clause
        self.next = following


def next_match(cell: Cell | None, generation: i64, position: i64, key: object) -> Cell | None:
    """The first cell from here on whose clause is alive and might match the key, if there is one."""
    by_value = not isinstance(key, (Functor, Atom))
    while cell is not None:
        clause = cell.clause
        own = clause.first_key if position == 0 else None if key is None else clause.key(position)
        if (
            (own is key or own is None or (by_value and (key is None or same_atomic(own, key))))
            and clause.born <= generation
            and generation < clause.died
        ):
            break
        cell = cell.next
    return cell


@final
class Chain:
    """Clauses in order. No cell is ever taken out from under a call that may still reach it."""

    def __init__(self) -> None:
        self.first: Cell | None = None
        self.last: Cell | None = None
        self.size: i64 = 0
        self.dead: i64 = 0

    def add(self, clause: Clause, at_end: bool) -> None:
        last = self.last
        if last is None:
            self.first = self.last = Cell(clause, None)
        elif at_end:
            last.next = self.last = Cell(clause, None)
        else:
            self.first = Cell(clause, self.first)
        self.size += 1

    def note_death(self) -> None:
        """Dead clauses at the front are passed over. Once most are dead, the chain is made anew."""
        self.size -= 1
        self.dead += 1
        cell = self.first
        while cell is not None and cell.clause.died != NEVER:
            cell = cell.next
            self.dead -= 1
        self.first = cell
        if cell is None:
            self.last = None
        elif self.dead > self.size:
            alive = self.clauses()
            self.first = self.last = None
            self.size = self.dead = 0
            for clause in alive:
                self.add(clause, True)

    def clauses(self) -> list[Clause]:
        found: list[Clause] = []
        cell = self.first
        while cell is not None:
            if cell.clause.died == NEVER:
                found.append(cell.clause)
            cell = cell.next
        return found


def _findable(key: object) -> object:
    """No NaN equals another, so a table needs something else to stand for them."""
    return _NAN if isinstance(key, float) and math.isnan(key) else key


@final
class Index:
    """For each key at one argument, the chain of the clauses that might match it."""

    def __init__(self, position: i64) -> None:
        self.position: Final = position
        self.keyed: Final[dict[object, Chain]] = {}
        self.unkeyed: Final = Chain()

    def chain(self, key: object) -> Chain:
        found = self.keyed.get(_findable(key))
        return self.unkeyed if found is None else found

    def add(self, clause: Clause, at_end: bool) -> None:
        key = _findable(clause.key(self.position))
        if key is None:
            self.unkeyed.add(clause, at_end)
            for keyed in self.keyed.values():
                keyed.add(clause, at_end)
            return
        found = self.keyed.get(key)
        if found is None:
            found = self.keyed[key] = Chain()
            if self.unkeyed.size > 0:
                for earlier in self.unkeyed.clauses():
                    found.add(earlier, True)
        found.add(clause, at_end)

    def note_death(self, clause: Clause) -> None:
        key = _findable(clause.key(self.position))
        if key is None:
            self.unkeyed.note_death()
            for keyed in self.keyed.values():
                keyed.note_death()
            return
        found = self.keyed[key]
        found.note_death()
        if found.size == self.unkeyed.size:
            del self.keyed[key]
