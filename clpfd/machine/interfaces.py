"""The three things that the machine needs from the packages above it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import mypyc_attr

from clpfd.machine.frames import Procedure
from clpfd.store.variable import IntVar
from clpfd.terms.term import Atom, Functor, Term

if TYPE_CHECKING:
    from clpfd.machine.clauses import Clause, Code
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Database, Module
    from clpfd.machine.predicates import Predicate


@final
class Builtins:
    """A topic is loaded when one of its names is first looked up. Loading all is a fifth of start-up."""

    def __init__(
        self,
        topics: tuple[str, ...],
        index: dict[str, list[str]],
        of_topic: Callable[[str], dict[Functor, Procedure]],
    ) -> None:
        self.of_topic: Final = of_topic
        self._topics: Final = topics
        self._unloaded: Final = index  # for each name that has not been looked up, its topics
        self._loaded: Final[dict[Functor, Procedure]] = {}

    def get(self, name: Functor) -> Procedure | None:
        topics = self._unloaded.get(name.name.name)
        if topics is not None:
            for topic in topics:
                self._loaded.update(self.of_topic(topic))
            self._unloaded.pop(name.name.name, None)
        return self._loaded.get(name)

    def names(self) -> list[Functor]:
        return [name for topic in self._topics for name in self.of_topic(topic)]


@mypyc_attr(allow_interpreted_subclasses=True)
class Library:
    """Finds the procedures that a program has not defined itself."""

    def __init__(self, builtins: Builtins, reserved: frozenset[Functor]) -> None:
        self.builtins = builtins
        self.reserved = reserved  # no program may redefine these

    def names(self) -> list[Functor]:
        """The public predicates that are written in Prolog."""
        raise NotImplementedError

    def public(self, database: Database, name: Functor) -> Predicate | None:
        raise NotImplementedError

    def has_builtin(self, libraries: set[Atom], name: Functor) -> bool:
        """Whether another Prolog has this builtin in one of these libraries."""
        raise NotImplementedError

    def load(self, module: Module, name: Functor) -> Predicate | None:
        """A predicate of one of the library's own modules, public or not."""
        raise NotImplementedError


class Compiler:
    """Turns terms into instructions."""

    def compile_clause(self, clause: Clause, is_tentative: bool) -> Code:
        """Tentative code leaves the arguments in their registers until its guards have run."""
        raise NotImplementedError

    def compile_match(self, terms: list[Term], module: Module) -> Code:
        """Code that unifies the registers with a fresh copy of the terms."""
        raise NotImplementedError

    def compile_goal(self, goal: Term, module: Module) -> Code:
        """For call/1: the code shares the goal's variables."""
        raise NotImplementedError

    def localise_parameters(self, whole: Term, body: Term, module: Module) -> None:
        """Keep the parameters of a body's lambdas apart from the variables of the rest of a term."""
        raise NotImplementedError

    def note_redefinition(self, database: Database, name: Functor) -> None:
        """What was concluded from a name's old meaning no longer holds."""
        raise NotImplementedError


class Solver:
    """Tells the store what head matching and unification have done."""

    def post_equation(self, machine: Machine, left: Term, right: Term) -> bool:
        raise NotImplementedError

    def bind_constrained(self, machine: Machine, fd: IntVar, term: Term) -> bool:
        """A Prolog variable that stood for `fd` has been bound to a dereferenced term."""
        raise NotImplementedError

    def when_fixed(self, machine: Machine, fd: IntVar, action: Callable[[], None]) -> None:
        """Call `action` once propagation has fixed the variable, and has succeeded."""
        raise NotImplementedError
