"""Predicates defined by clauses, and how a call picks the clauses to try."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.machine.clauses import NEVER, Cell, Chain, Clause, Index, next_match
from clpfd.machine.frames import Choice, Instruction, Procedure
from clpfd.machine.head_equations import reduced
from clpfd.machine.switches import SCAN_LIMIT, Candidate, Switch
from clpfd.syntax.quoting import needs_quotes, quote
from clpfd.terms.errors import permission_error
from clpfd.terms.goals import most_general
from clpfd.terms.term import Functor, Struct, Term, Var, deref, functor

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Module

# A call selects clauses by one of this many arguments: the first that is bound and leaves few of them.
_INDEXED_ARGUMENTS: Final = 6
# A static predicate with no more clauses than this gets a switch.
_SWITCH_LIMIT: Final = 500


class Selection(Instruction):
    """Tries the selected clauses in turn, as the alternative of their choice point."""

    def __init__(self, last_resort: Cell | None = None) -> None:
        """After => rules comes a clause that raises an error, so the choice point stays until one commits."""
        super().__init__()
        self.last_resort: Final = last_resort

    def attempt(self, machine: Machine, clause: Clause, barrier: Choice) -> Instruction | None:
        return clause.enter(machine, barrier)

    def after(self, machine: Machine, cell: Cell, generation: i64, position: i64, key: object) -> Cell | None:
        found = next_match(cell.next, generation, position, key)
        while (
            found is not None
            and self is _RESOLUTION
            and found.clause.is_ruled_out(machine, machine.registers)
        ):
            found = next_match(found.next, generation, position, key)
        return self.last_resort if found is None and cell is not self.last_resort else found

    def run(self, machine: Machine) -> Instruction | None:
        choice = machine.choice
        cell = choice.cell
        assert cell is not None
        barrier = machine.choices[choice.depth - 1]
        choice.cell = following = self.after(machine, cell, choice.generation, choice.position, choice.state)
        if following is None:
            machine.make_top(barrier)
        return self.attempt(machine, cell.clause, barrier)


_RESOLUTION: Final = Selection()
_NO_RULE: Final = functor("$no_matching_rule", 1)


def _note_place(choice: Choice, cell: Cell | None, generation: i64, position: i64, key: object) -> None:
    choice.cell = cell
    choice.generation = generation
    choice.position = position
    choice.state = key


# How far the head rule reaches in a file.
NOWHERE: Final = 0
DEFINITIONS: Final = 1
EVERYWHERE: Final = 2


@final
class Evidence:
    """What the clauses of one predicate have said so far. Sets of arguments are bit masks."""

    def __init__(self) -> None:
        self.integer = 0
        self.term = 0
        self.pattern = 0
        self.literal = 0
        # Where a clause steps by a constant, as with N-1, and the first such clause.
        self.stepped = 0
        self.stepping: Clause | None = None
        # The operator of the first expression at each argument.
        self.operators: dict[int, Functor] | None = None
        self.handles_terms = False
        self.posts_constraint = False
        # What the files of the clauses have said: that the head rule is off, or that they want it.
        self.is_off = False
        self.is_meant = False
        self.reach = NOWHERE

    def forget_clauses(self) -> None:
        self.integer = self.term = self.pattern = self.literal = self.stepped = 0
        self.operators = self.stepping = None
        self.posts_constraint = self.handles_terms = False

    def integers(self, reach: int) -> int:
        """An arithmetic pattern where another clause wants a term makes the whole predicate symbolic."""
        if self.is_off or reach == NOWHERE or self.pattern & self.term:
            return 0
        if reach == DEFINITIONS and (self.handles_terms or self.pattern.bit_count() != 1):
            return 0
        return self.integer & ~self.term

    def counts(self) -> bool:
        """Whether it steps towards an integer, which only the head rule lets it reach."""
        return self.stepped & self.literal & self.integers(EVERYWHERE) != 0


@final
class Predicate(Procedure):
    def __init__(self, module: Module, name: Functor) -> None:
        super().__init__()
        self.module: Final = module
        self.functor: Final = name
        self.dynamic = False
        self.discontiguous = False
        self.multifile = False
        self.is_tabled = False
        self.meta_head: Term = None  # as meta_predicate/1 declared it
        # Its clauses are => rules.
        self.has_rules = False
        self._resolution = _RESOLUTION
        # What calls go to instead, if it is tabled or must be determinate.
        self.wrapper: Procedure | None = None
        self.chain: Final = Chain()
        self.generation: i64 = 0
        # Bit masks of arguments: those that match by #=, and those that tell some clauses apart.
        self.integers = 0
        self._selective: i64 = 0
        self._indexes: Final[list[Index | None]] = [None] * min(int(name.arity), _INDEXED_ARGUMENTS)
        self.switch: Switch | None = None
        self._called_in: i64 = -1
        self.evidence = Evidence()
        self._declared_integers: int | None = None
        self._hints: Final[dict[int, str]] = {}
        self.has_warned = False

    def called_from(self, module: Module) -> Procedure:
        wrapper = self.wrapper
        if wrapper is None:
            return super().called_from(module)
        wrapper.meta_positions = self.meta_positions
        return wrapper.called_from(module)

    def call(self, machine: Machine) -> Instruction | None:
        if self.switch is not None:
            return self.switch.call(machine, machine.registers)
        # The first call goes without, as a predicate that is being loaded may change after each.
        if self._called_in == self.generation and not self.dynamic and self.chain.size <= _SWITCH_LIMIT:
            selective = self._selective if self.chain.size > 1 else 0
            positions = [position for position in range(_INDEXED_ARGUMENTS) if selective >> position & 1]
            last = self._resolution.last_resort
            self.switch = Switch(self, positions, None if last is None else Candidate(last.clause, None))
        self._called_in = self.generation
        return self.resolve(machine)

    def resolve(self, machine: Machine) -> Instruction | None:
        """A call by the general way, which suits any predicate and any arguments."""
        return self.select(machine, self._resolution, self.functor.arity)

    def select(self, machine: Machine, selection: Selection, width: i64) -> Instruction | None:
        """Start on the clauses that might match the registers. If only one does, push no choice point."""
        chain = self.chain
        key: object = None
        position: i64 = 0
        tried: i64 = 0
        while self._selective >> tried != 0 and (key is None or chain.size > SCAN_LIMIT):
            found = (
                self._key(machine.registers[tried], tried, selection)
                if self._selective >> tried & 1
                else None
            )
            if found is not None:
                narrower = self._index(tried).chain(found) if chain.size > SCAN_LIMIT else chain
                if key is None or narrower.size < chain.size:
                    chain, key, position = narrower, found, tried
            tried += 1
        generation = self.generation
        cell = next_match(chain.first, generation, position, key) or selection.last_resort
        if cell is None:
            return None
        barrier = machine.choice
        following = selection.after(machine, cell, generation, position, key)
        if following is not None:
            _note_place(machine.push_choice(selection, width), following, generation, position, key)
        return selection.attempt(machine, cell.clause, barrier)

    def _key(self, argument: Term, position: i64, selection: Selection) -> object:
        argument = deref(argument)
        if isinstance(argument, Struct):
            if self.integers == 0 or not self.is_integer(position):
                return argument.functor
            if selection is _RESOLUTION:
                argument = reduced(argument)
        return None if isinstance(argument, (Var, Struct)) else argument

    def _change(self) -> None:
        self.generation += 1
        self.switch = None

    def forget_code(self) -> None:
        self._change()
        for clause in self.clauses():
            clause.code = clause.tentative_code = None

    def _index(self, position: i64) -> Index:
        index = self._indexes[position]
        if index is None:
            index = self._indexes[position] = Index(position)
            for clause in self.clauses():
                index.add(clause, True)
        return index

    def clauses(self) -> list[Clause]:
        return self.chain.clauses()

    def add(self, clause: Clause, at_end: bool) -> None:
        if (clause.guard is not None) != self.has_rules:
            self._change_kind()
        self._change()
        clause.born = self.generation
        self.chain.add(clause, at_end)
        self._note_keys(clause)
        for index in self._indexes:
            if index is not None:
                index.add(clause, at_end)

    def _change_kind(self) -> None:
        if self.chain.size > 0:
            hint = "either all its clauses are => rules, or none is"
            raise permission_error("define", "procedure", self.module.indicator(self.functor), hint)
        self.has_rules = not self.has_rules
        head = most_general(self.functor)
        last_resort = Clause(self, head, Struct(_NO_RULE, head, None, None), None)
        self._resolution = Selection(Cell(last_resort, None)) if self.has_rules else _RESOLUTION

    def _note_keys(self, clause: Clause) -> None:
        clause.first_key = clause.key(0)
        for position in range(i64(len(self._indexes))):
            if clause.key(position) is not None:
                self._selective |= 1 << position

    def erase(self, clause: Clause) -> None:
        if clause.died != NEVER:
            return
        self._change()
        clause.died = self.generation
        self.chain.note_death()
        for index in self._indexes:
            if index is not None:
                index.note_death(clause)

    def is_integer(self, position: i64) -> bool:
        return self.integers >> int(position) & 1 == 1

    def declare_integers(self, integers: int) -> None:
        self._declared_integers = integers
        self.classify()

    def forget_evidence(self) -> None:
        self.evidence = Evidence()
        self._declared_integers = None
        self.classify()

    def classify(self) -> None:
        integers = self._declared_integers
        if integers is None:
            integers = 0 if self.dynamic else self.evidence.integers(self.evidence.reach)
        if integers == self.integers:
            return
        self.integers = integers
        for position in range(len(self._indexes)):
            self._indexes[position] = None
        self.forget_code()
        for clause in self.clauses():
            self._note_keys(clause)

    def misses_head_rule(self) -> bool:
        return self.integers == 0 and self._declared_integers is None and self.evidence.counts()

    def may_be_misread(self) -> bool:
        """Whether a match that differs from unification calls for a warning."""
        evidence = self.evidence
        is_plain = evidence.posts_constraint or evidence.is_meant or self._declared_integers is not None
        return not (is_plain or self.has_warned)

    def declaration(self, integers: int) -> str:
        """The directive that makes these arguments the integer ones."""
        classes = ["int" if integers >> place & 1 else "term" for place in range(int(self.functor.arity))]
        name = self.functor.name.name
        written = quote(name, "'") if needs_quotes(name) else name
        return f":- arithmetic({written}({', '.join(classes)}))"

    def head_rule_hint(self, position: i64) -> str:
        """What to say about an error that comes of reading this argument as an integer."""
        hint = self._hints.get(position)
        if hint is None:
            hint = self._hints[position] = (
                f"argument {position + 1} of {self.functor!r} is read as an integer, so its"
                f" expressions match by #=. To keep them as terms, declare {self.declaration(0)},"
                " or use :- set_prolog_flag(head_arithmetic, false) or --iso"
            )
        return hint
