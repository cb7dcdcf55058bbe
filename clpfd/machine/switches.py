"""How a call of a static predicate picks its clause: by a table, with a choice point only if need be.

This is shallow backtracking. A clause's head and its guards, the tests and unifications with
which its body starts, run before any choice point is made. If they fail, only bindings need undoing.
If a cut follows them, or a glance rules out the other clauses, no choice point is made at all.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.arithmetic.small_integers import NOT_SMALL, small_value
from clpfd.machine.bindings import UNCHECKED
from clpfd.machine.clauses import NO_KEY, Chain, Clause, Code, Index
from clpfd.machine.conditions import TypeTest, ValueTest
from clpfd.machine.frames import Instruction
from clpfd.machine.instructions import PROCEED, Cut
from clpfd.terms.errors import PrologError
from clpfd.terms.term import CLOCK, Atom, Functor, Struct, Term, Var, term_at
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine
    from clpfd.machine.predicates import Predicate

# With more clauses than this, a hash table beats a scan.
SCAN_LIMIT: Final = 8
_ANY: Final[i64] = 0  # the code of every call, where no argument is looked at
_NO_CODE: Final = Code([], -1, PROCEED, 0)


@final
class Candidate(Instruction):
    """A clause that a call might match, and those after it. It is the alternative of their choice point."""

    def __init__(self, tried: Clause, following: Candidate | None, commits_by_output: bool = False) -> None:
        super().__init__(tried.predicate.functor.arity)
        self.tried: Final = tried
        self.following: Final = following
        self.count: Final[i64] = 1 if following is None else following.count + 1
        self.may_be_last: Final[bool] = following is None or (
            following.tried.glance is not None and following.may_be_last
        )
        self.commits_by_output: Final = commits_by_output  # if the call's last argument is unbound

    def run(self, machine: Machine) -> Instruction | None:
        return _try_in_turn(self, machine, machine.registers, -1, NO_KEY, True)


def _try_in_turn(
    candidate: Candidate,
    machine: Machine,
    registers: list[Term],
    position: i64,
    key: Struct,
    has_choice: bool,
) -> Instruction | None:
    """On a retry, the call has its choice point already."""
    trail_top, now = machine.trail_top, CLOCK.now
    if not has_choice:
        machine.boundary = now
    while candidate.following is not None and not (candidate.may_be_last and _is_last(candidate, machine)):
        code = candidate.tried.compiled_tentatively()
        if code.match(machine, registers, position, key):
            instruction = _run_guards(code.body, machine) if code.body.is_guard else code.body
            if isinstance(instruction, Cut) and not machine.alerted:
                _commit(machine, has_choice)
                if not code.cuts_once and code.cut_register >= 0:
                    registers[code.cut_register] = machine.choice
                return instruction.next
            if instruction is not None:
                if has_choice:
                    machine.choice.alternative = candidate.following
                else:
                    machine.push_choice(candidate.following, candidate.width)
                    machine.choice.trail_top = trail_top
                    machine.choice.boundary = machine.boundary = now
                if code.cut_register >= 0:
                    registers[code.cut_register] = machine.choices[machine.choice.depth - 1]
                return instruction
        machine.unbind(trail_top)
        if machine.alerted:
            machine.drop_pending()
        candidate = candidate.following
    _commit(machine, has_choice)
    return candidate.tried.compiled().enter_last(machine, registers, position, key)


def _is_last(candidate: Candidate, machine: Machine) -> bool:
    """Whether a glance leaves no other. Asking that only of a viable one keeps a long table linear."""
    if candidate.tried.is_ruled_out(machine, machine.registers):
        return False
    other = candidate.following
    while other is not None and other.tried.is_ruled_out(machine, machine.registers):
        other = other.following
    return other is None


def _is_free(term: Term, machine: Machine) -> bool:
    """Whether it unifies with anything."""
    return isinstance(term, Var) and term.attributes is None and machine.occurs_check == UNCHECKED


def _commit(machine: Machine, has_choice: bool) -> None:
    if has_choice:
        machine.pop_choice()
    else:
        machine.boundary = machine.choice.boundary


def _run_guards(instruction: Instruction, machine: Machine) -> Instruction | None:
    try:
        while instruction.is_guard and not machine.alerted:
            if isinstance(instruction, TypeTest):
                following = TypeTest.run(instruction, machine)
            elif isinstance(instruction, ValueTest):
                following = ValueTest.run(instruction, machine)
            else:
                following = instruction.run(machine)
            if following is None:
                return None
            instruction = following
    except PrologError as raised:
        machine.attribute(raised, instruction)
        raise
    return instruction


def _candidates(chain: Chain, position: i64, following: Candidate | None) -> Candidate | None:
    for clause in reversed(chain.clauses()):
        last = clause.predicate.functor.arity - 1
        if clause.commits_by_key(position):
            following = Candidate(clause, None)
        else:
            following = Candidate(clause, following, last >= 0 and clause.commits_by_key(position, last))
    return following


def _code_of(key: object) -> i64:
    """NOT_SMALL for what a switch does not look up."""
    if isinstance(key, Atom):
        return key.code
    if isinstance(key, Functor):
        return key.code
    # An index has one chain for 1 and 1.0.
    return small_value(int(key) if isinstance(key, float) and key.is_integer() else key)


@final
class Switch:
    """The candidates for each key at the first of some arguments. With none, all clauses are candidates."""

    def __init__(self, predicate: Predicate, positions: list[int], last_resort: Candidate | None) -> None:
        self._last_resort: Final = last_resort
        self._predicate: Final = predicate
        self._position: Final[i64] = positions[0] if positions else -1
        self._later: Final = positions[1:]
        self._is_integer: Final = bool(positions) and predicate.is_integer(positions[0])
        self._if_unbound: Switch | None = None
        # The first functor that was found to leave one candidate, as in a recursion, and that one's code.
        self._usual: i64 = NOT_SMALL
        self._usual_code = _NO_CODE
        index = Index(self._position)
        for clause in predicate.clauses():
            index.add(clause, True)
        self._otherwise: Final = _candidates(index.unkeyed, self._position, last_resort)
        # A hash table, in which each code without a place of its own has the candidates for no key.
        size = 2 << (2 * len(index.keyed)).bit_length()
        self._mask: Final[i64] = size - 1
        self._codes: Final[vec[i64]] = vec[i64]([NOT_SMALL] * size)
        self._cases: Final[vec[Candidate | None]] = vec[Candidate | None]([self._otherwise] * size)
        for key, chain in index.keyed.items():
            if (code := _code_of(key)) != NOT_SMALL:
                place = self._place(code)
                self._codes[place] = code
                self._cases[place] = _candidates(chain, self._position, last_resort)

    def _place(self, code: i64) -> i64:
        place = (code ^ code >> 5) & self._mask
        while self._codes[place] != code and self._codes[place] != NOT_SMALL:
            place = (place + 1) & self._mask
        return place

    def call(self, machine: Machine, registers: list[Term]) -> Instruction | None:
        code, position = _ANY, self._position
        if position < 0:
            key = NO_KEY
        elif isinstance(argument := term_at(registers, position), Struct) and not self._is_integer:
            key = argument
            code = key.functor.code
        elif isinstance(argument, Var):
            return self._call_unbound(machine)
        else:
            key, code = NO_KEY, argument.code if isinstance(argument, Atom) else small_value(argument)
            if code == NOT_SMALL:
                return self._predicate.resolve(machine)
        if code == self._usual:
            sole = self._usual_code
        else:
            candidates = self._cases[self._place(code)]
            if candidates is None:
                return None
            if candidates.count == 1:
                if self._usual == NOT_SMALL and (position < 0 or key is not NO_KEY):
                    self._usual, self._usual_code = code, candidates.tried.compiled()
            elif not (
                candidates.commits_by_output and _is_free(term_at(registers, candidates.width - 1), machine)
            ):
                if candidates.count > SCAN_LIMIT and self._may_narrow(machine):
                    return self._predicate.resolve(machine)
                return _try_in_turn(candidates, machine, registers, position, key, False)
            sole = candidates.tried.compiled()
        return sole.enter_last(machine, registers, position, key)

    def _call_unbound(self, machine: Machine) -> Instruction | None:
        switch = self._if_unbound
        if switch is None:
            switch = self._if_unbound = Switch(self._predicate, self._later, self._last_resort)
        return switch.call(machine, machine.registers)

    def _may_narrow(self, machine: Machine) -> bool:
        """Whether a later argument is bound, and so might rule out more clauses."""
        for position in self._later:
            if not isinstance(term_at(machine.registers, position), Var):
                return True
        return False
