"""A clause's terms, compiled. A pattern either matches a term or builds one, from the registers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.terms.order import identical
from clpfd.terms.term import TRUE, Functor, Struct, Term, Var, deref, term_at
from clpfd.terms.walks import Copier
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine

MOST_SHARED: Final = 32  # by a lambda that counts as `Closed`
_PRIVATE_COPIES: Final = 8  # of a ground term, before calls share it
_NO_TERMS: Final[list[Term]] = []
_OTHER: Final = -1
_IGNORED: Final = -2


class Pattern:
    def __init__(self, fresh: i64 = _OTHER, held: i64 = _OTHER) -> None:
        """A variable gives its register: as `fresh` where it first occurs, and as `held` from then on."""
        self.fresh: Final = fresh
        self.held: Final = held
        self.position: i64 = 0  # the register that it matches, or that it is built in

    def build(self, registers: list[Term]) -> Term:
        raise NotImplementedError

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return machine.unify(self.build(registers), term)


def placed(pattern: Pattern, position: int) -> Pattern:
    pattern.position = position
    return pattern


@final
class Atomic(Pattern):
    def __init__(self, value: Term) -> None:
        super().__init__()
        self.value: Final = value

    def build(self, registers: list[Term]) -> Term:
        return self.value

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return term is self.value or machine.unify_atomic(term, self.value)


@final
class Shared(Pattern):
    """A term that is used as it is, not copied."""

    def __init__(self, term: Term) -> None:
        super().__init__()
        self.term: Final = term

    def build(self, registers: list[Term]) -> Term:
        return self.term


@final
class Void(Pattern):
    """A variable that occurs only here."""

    def __init__(self) -> None:
        super().__init__(_IGNORED)

    def build(self, registers: list[Term]) -> Term:
        return Var()

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return True


@final
class Fresh(Pattern):
    """The first occurrence of a variable."""

    def __init__(self, register: i64) -> None:
        super().__init__(register)

    def build(self, registers: list[Term]) -> Term:
        return build(self, registers)

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        registers[self.fresh] = term
        return True


@final
class Register(Pattern):
    """A later occurrence of a variable."""

    def __init__(self, register: i64) -> None:
        super().__init__(_OTHER, register)

    def build(self, registers: list[Term]) -> Term:
        return registers[self.held]


def build(pattern: Pattern, registers: list[Term]) -> Term:
    """As the method, with no indirect call for a variable."""
    if pattern.held >= 0:
        return registers[pattern.held]
    if pattern.fresh >= 0:
        var = registers[pattern.fresh] = Var()
        return var
    return pattern.build(registers)


def dereferenced(pattern: Pattern, registers: list[Term]) -> Term:
    return term_at(registers, pattern.held) if pattern.held >= 0 else deref(pattern.build(registers))


def match(pattern: Pattern, term: Term, registers: list[Term], machine: Machine) -> bool:
    """As the method, with no indirect call for a variable."""
    if pattern.fresh >= 0:
        registers[pattern.fresh] = term
        return True
    return _match_known(pattern, term, registers, machine)


def _match_known(pattern: Pattern, term: Term, registers: list[Term], machine: Machine) -> bool:
    if pattern.held >= 0:
        return machine.unify(registers[pattern.held], term)
    return pattern.fresh == _IGNORED or pattern.match(term, registers, machine)


def match_argument(pattern: Pattern, registers: list[Term], machine: Machine) -> bool:
    """For a whole argument of a head, which is mostly a compound term or a variable that came before."""
    if isinstance(pattern, Compound):
        return pattern.match_in_place(registers, machine)
    if pattern.held >= 0:
        return machine.unify(registers[pattern.held], registers[pattern.position])
    return pattern.match(registers[pattern.position], registers, machine)


NOTHING: Final = Void()


@final
class Arguments:
    """The patterns of a builtin's goal. Fields are quicker to reach than a list's items."""

    def __init__(self, patterns: list[Pattern]) -> None:
        self.patterns: Final = patterns
        self.first: Final = patterns[0] if patterns else NOTHING
        self.second: Final = patterns[1] if len(patterns) > 1 else NOTHING
        self.third: Final = patterns[2] if len(patterns) > 2 else NOTHING

    def build(self, registers: list[Term]) -> list[Term]:
        return [dereferenced(pattern, registers) for pattern in self.patterns]


@final
class Compound(Pattern):
    def __init__(self, functor: Functor, arguments: list[Pattern], binds: bool = True) -> None:
        """That of a => rule binds no variable of the call."""
        super().__init__()
        self.functor: Final = functor
        self.arity: Final[i64] = len(arguments)
        self.binds: Final = binds
        self.first: Final = arguments[0] if arguments else NOTHING
        self.second: Final = arguments[1] if len(arguments) > 1 else NOTHING
        self.rest: Final[vec[Pattern]] = vec[Pattern](arguments[2:])
        self._blank: Final = _NO_TERMS if self.arity < 4 else list[Term]([None] * (self.arity - 2))

    def build(self, registers: list[Term]) -> Term:
        first = build(self.first, registers)
        if self.arity == 2:
            return Struct(self.functor, first, build(self.second, registers), None)
        return self._build_rest(first, registers)

    def _build_rest(self, first: Term, registers: list[Term]) -> Term:
        if self.arity == 1:
            return Struct(self.functor, first, None, None)
        second = build(self.second, registers)
        if self.arity == 3:
            return Struct(self.functor, first, second, build(self.rest[0], registers))
        rest = self._blank.copy()
        for index in range(self.arity - 2):
            rest[index] = build(self.rest[index], registers)
        return Struct(self.functor, first, second, rest)

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        given = deref(term)
        if isinstance(given, Struct):
            return given.functor is self.functor and self.match_arguments(given, registers, machine)
        return isinstance(given, Var) and self.binds and machine.bind_compound(given, self.build(registers))

    def match_in_place(self, registers: list[Term], machine: Machine) -> bool:
        """As `match` of its register. One shared body would count a reference to narrow its argument."""
        given = term_at(registers, self.position)
        if isinstance(given, Struct):
            return given.functor is self.functor and self.match_arguments(given, registers, machine)
        return isinstance(given, Var) and self.binds and machine.bind_compound(given, self.build(registers))

    def match_arguments(self, term: Struct, registers: list[Term], machine: Machine) -> bool:
        if self.first.fresh >= 0:
            registers[self.first.fresh] = term.first
        elif not _match_known(self.first, term.first, registers, machine):
            return False
        if self.second.fresh >= 0:
            registers[self.second.fresh] = term.second
        elif self.second.fresh != _IGNORED and not _match_known(self.second, term.second, registers, machine):
            return False
        return self.arity < 3 or self._match_rest(term.rest, registers, machine)

    def _match_rest(self, rest: Term, registers: list[Term], machine: Machine) -> bool:
        if self.arity == 3:
            return match(self.rest[0], rest, registers, machine)
        terms = cast("list[Term]", rest)
        for index in range(self.arity - 2):
            pattern = self.rest[index]
            if pattern.fresh != _IGNORED and not match(pattern, terms[index], registers, machine):
                return False
        return True


@final
class Closed(Pattern):
    """A lambda whose variables are its own or are named as shared. That is noted in its spare field."""

    def __init__(self, lambda_: Pattern) -> None:
        super().__init__()
        self.lambda_: Final = lambda_

    def build(self, registers: list[Term]) -> Term:
        built = cast(Struct, self.lambda_.build(registers))
        cast(Struct, built.first).rest = TRUE
        return built


@final
class Identical(Pattern):
    """In the head of a => rule, which binds no variable of the call: a constant or a repeated variable."""

    def __init__(self, pattern: Pattern) -> None:
        super().__init__()
        self.pattern: Final = pattern

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return identical(term, build(self.pattern, registers))


@final
class Sharing:
    """Whether calls may share the ground terms of clauses: they may, until the program changes terms."""

    def __init__(self) -> None:
        self.is_safe = True

    def note_text(self, text: str) -> None:
        """The name may stand anywhere: in a goal, a closure or a clause to assert."""
        if "setarg" in text or "linkarg" in text:
            self.is_safe = False


@final
class Ground(Pattern):
    def __init__(self, term: Term, sharing: Sharing) -> None:
        super().__init__()
        self.term: Final = term
        self.sharing: Final = sharing
        self._private_copies: i64 = _PRIVATE_COPIES
        self._shared: Term = None

    def build(self, registers: list[Term]) -> Term:
        return self._shared if self._shared is not None and self.sharing.is_safe else self._copy()

    def _copy(self) -> Term:
        copy = Copier().copy(self.term)
        self._private_copies -= 1
        if self._private_copies < 0 and self.sharing.is_safe:
            self._shared = copy
            parts = [copy]
            while parts:
                part = parts.pop()
                if isinstance(part, Struct) and not part.is_shared:
                    part.is_shared = True
                    parts += part.args()
        return copy


@final
class Template(Pattern):
    """A term too deep or too large to compile. It is copied, with a pattern for each variable."""

    def __init__(self, term: Term, variables: dict[Var, Pattern]) -> None:
        super().__init__()
        self.term: Final = term
        self.variables: Final = variables

    def build(self, registers: list[Term]) -> Term:
        copier = Copier()
        for var, pattern in self.variables.items():
            copier.renamed[var] = pattern.build(registers)
        return copier.copy(self.term)
