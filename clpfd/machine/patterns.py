"""A clause's terms, compiled. A pattern either matches a term or builds one, from the registers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast, final

from mypy_extensions import i64

from clpfd.terms.order import are_alike, identical
from clpfd.terms.term import TRUE, Functor, Struct, Term, Var, deref
from clpfd.terms.walks import Copier
from clpfd.vectors import vec

if TYPE_CHECKING:
    from clpfd.machine.machine import Machine

MOST_SHARED: Final = 32  # by a lambda that counts as `Closed`


class Pattern:
    def __init__(self) -> None:
        self.sibling: Pattern | None = None  # the arguments of a builtin form a chain
        self.position: i64 = 0  # the register that it matches, or that it is built in

    def build(self, registers: list[Term]) -> Term:
        raise NotImplementedError

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return machine.unify(self.build(registers), term)

    def build_all(self, registers: list[Term]) -> list[Term]:
        terms = [build(self, registers)]
        pattern = self.sibling
        while pattern is not None:
            terms.append(build(pattern, registers))
            pattern = pattern.sibling
        return terms


def chain(patterns: list[Pattern]) -> Pattern | None:
    following: Pattern | None = None
    for pattern in reversed(patterns):
        pattern.sibling = following
        following = pattern
    return following


def first_registers(count: int) -> Pattern | None:
    """The chain of registers 0 to count - 1."""
    return chain([Register(index) for index in range(count)])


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
class Likeness(Pattern):
    """Fails if a glance shows that a term will not unify with another. It binds nothing."""

    def __init__(self, term: Term) -> None:
        super().__init__()
        self.term: Final = term

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return are_alike(term, self.term)


@final
class Void(Pattern):
    """A variable that occurs only here."""

    def build(self, registers: list[Term]) -> Term:
        return Var()

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return True


@final
class Fresh(Pattern):
    """The first occurrence of a variable."""

    def __init__(self, register: i64) -> None:
        super().__init__()
        self.register: Final = register

    def build(self, registers: list[Term]) -> Term:
        var = Var()
        registers[self.register] = var
        return var

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        registers[self.register] = term
        return True


@final
class Register(Pattern):
    """A later occurrence of a variable."""

    def __init__(self, register: i64) -> None:
        super().__init__()
        self.register: Final = register

    def build(self, registers: list[Term]) -> Term:
        return registers[self.register]

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        return machine.unify(registers[self.register], term)


def build(pattern: Pattern, registers: list[Term]) -> Term:
    """As the method, with no indirect call for the commonest kinds of pattern."""
    if isinstance(pattern, Register):
        return registers[pattern.register]
    if isinstance(pattern, Fresh):
        var = registers[pattern.register] = Var()
        return var
    return pattern.build(registers)


def match(pattern: Pattern, term: Term, registers: list[Term], machine: Machine) -> bool:
    """As the method, with no indirect call for the commonest kind of pattern."""
    if isinstance(pattern, Fresh):
        registers[pattern.register] = term
        return True
    return pattern.match(term, registers, machine)


@final
class Pair(Pattern):
    """A compound term with two arguments, such as a list cell."""

    def __init__(self, functor: Functor, first: Pattern, second: Pattern) -> None:
        super().__init__()
        self.functor: Final = functor
        self.first: Final = first
        self.second: Final = second

    def build(self, registers: list[Term]) -> Term:
        return Struct(self.functor, build(self.first, registers), build(self.second, registers), None)

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        given = deref(term)
        if isinstance(given, Struct):
            if given.functor is not self.functor:
                return False
            if isinstance(self.first, Fresh):
                registers[self.first.register] = given.first
            elif not self.first.match(given.first, registers, machine):
                return False
            if isinstance(self.second, Fresh):
                registers[self.second.register] = given.second
                return True
            return self.second.match(given.second, registers, machine)
        if isinstance(given, Var):
            return machine.bind_compound(given, self.build(registers))
        return False


@final
class Compound(Pattern):
    """One with one argument, or more than two."""

    def __init__(self, functor: Functor, arguments: list[Pattern]) -> None:
        super().__init__()
        self.functor: Final = functor
        self.arguments: Final[vec[Pattern]] = vec[Pattern](arguments)

    def build(self, registers: list[Term]) -> Term:
        first, arity = build(self.arguments[0], registers), self.functor.arity
        if arity == 1:
            return Struct(self.functor, first, None, None)
        second = build(self.arguments[1], registers)
        if arity == 3:
            return Struct(self.functor, first, second, build(self.arguments[2], registers))
        rest: list[Term] = [None] * (arity - 2)
        for index in range(2, arity):
            rest[index - 2] = build(self.arguments[index], registers)
        return Struct(self.functor, first, second, rest)

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        given = deref(term)
        if isinstance(given, Var):
            return machine.bind_compound(given, self.build(registers))
        return (
            isinstance(given, Struct)
            and given.functor is self.functor
            and _match_arguments(self.arguments, given, registers, machine)
        )


def _match_arguments(arguments: vec[Pattern], given: Struct, registers: list[Term], machine: Machine) -> bool:
    count: i64 = len(arguments)
    if count > 0 and not match(arguments[0], given.first, registers, machine):
        return False
    if count > 1 and not match(arguments[1], given.second, registers, machine):
        return False
    for index in range(2, count):
        if not match(arguments[index], given.arg(index), registers, machine):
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
class Shape(Pattern):
    """A compound term in the head of a => rule."""

    def __init__(self, functor: Functor, arguments: list[Pattern]) -> None:
        super().__init__()
        self.functor: Final = functor
        self.arguments: Final[vec[Pattern]] = vec[Pattern](arguments)

    def match(self, term: Term, registers: list[Term], machine: Machine) -> bool:
        given = deref(term)
        return (
            isinstance(given, Struct)
            and given.functor is self.functor
            and _match_arguments(self.arguments, given, registers, machine)
        )


@final
class Sharing:
    """Whether calls may share the constant lists of clauses: they may, until the program uses setarg/3."""

    def __init__(self) -> None:
        self.is_safe = True

    def note_text(self, text: str) -> None:
        """The name may stand anywhere: in a goal, a closure or a clause to assert."""
        if "setarg" in text or "linkarg" in text:
            self.is_safe = False


@final
class ConstantList(Pattern):
    def __init__(self, term: Term, sharing: Sharing) -> None:
        super().__init__()
        self.term: Final = term
        self.sharing: Final = sharing
        self.shared: Term = None  # a copy, so that even an unforeseen setarg/3 leaves the clause alone

    def build(self, registers: list[Term]) -> Term:
        if not self.sharing.is_safe:
            return Copier().copy(self.term)
        if self.shared is None:
            self.shared = Copier().copy(self.term)
        return self.shared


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
