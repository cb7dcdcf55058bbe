"""Modules, and how a name in one finds its procedure."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from clpfd.arithmetic.dialects import Arithmetic
from clpfd.machine.frames import Instruction, Procedure
from clpfd.machine.interfaces import Compiler, Library
from clpfd.machine.patterns import Sharing
from clpfd.machine.predicates import Predicate
from clpfd.terms.checks import MAX_ARITY, bound_arg, callable_arg
from clpfd.terms.errors import (
    COLON,
    existence_error,
    indicator,
    permission_error,
    representation_error,
    type_error,
)
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Atom, Functor, Struct, Term, atom, deref
from clpfd.terms.walks import PATIENCE, is_cyclic

if TYPE_CHECKING:
    from clpfd.machine.announcements import Step
    from clpfd.machine.machine import Machine


@final
class Link(Instruction):
    """A name as one module sees it. Running it calls the procedure, on the arguments in the registers."""

    def __init__(self, module: Module, name: Functor) -> None:
        super().__init__(name.arity)
        self.module: Final = module
        self.functor: Final = name
        self.procedure: Procedure | None = None

    def run(self, machine: Machine) -> Instruction | None:
        if isinstance(self.procedure, Predicate) and self.procedure.switch is not None:
            return self.procedure.switch.call(machine, machine.registers)
        procedure = self.resolve() if self.procedure is None else self.procedure
        return self._unknown(machine) if procedure is None else procedure.call(machine)

    def resolve(self) -> Procedure | None:
        found = self.module.resolve(self.functor)
        self.procedure = None if found is None else found.called_from(self.module)
        return self.procedure

    def _unknown(self, machine: Machine) -> Instruction | None:
        action = self.module.home.unknown or machine.flags.get("unknown")
        if action is atom("error"):
            raise existence_error("procedure", self.module.indicator(self.functor))
        if action is atom("warning"):
            machine.runtime.report("warning", f"unknown predicate {self.functor!r}, so the call fails")
        return None


@final
class Module:
    """With a `home`, it is a view of that module: it has the same predicates, but a layer of its own."""

    def __init__(self, database: Database, name: Atom, home: Module | None = None) -> None:
        self.home: Final[Module] = self if home is None else home
        # The library module of a dialect, whose predicates come before the builtins.
        self.layer: Module | None = None
        self.arithmetic: Arithmetic | None = None  # that of its dialect
        self.database: Final = database
        self.name: Final = name
        self.is_library = False
        # The builtins that it sees in another form.
        self.variants: dict[Functor, Procedure] = {}
        self.predicates: Final[dict[Functor, Predicate]] = {} if home is None else home.predicates
        self.exports: list[Functor] = []
        self.exported_operators: list[Struct] = []
        self.unknown: Term = None  # its own value for the flag of that name
        # For each imported name, the module that has it and its name there.
        self.imports: Final[dict[Functor, tuple[Module, Functor]]] = {} if home is None else home.imports
        # The library's modules that it has asked for by use_module/1.
        self.libraries: Final[set[Atom]] = set() if home is None else home.libraries
        self.links: Final[dict[Functor, Link]] = {}

    def link(self, name: Functor) -> Link:
        link = self.links.get(name)
        if link is None:
            if name.arity > MAX_ARITY:
                raise representation_error("max_procedure_arity")
            link = self.links[name] = Link(self, name)
        return link

    def qualify(self, term: Term) -> Term:
        term = deref(term)
        if isinstance(term, Struct) and term.functor is COLON:
            return term
        return Struct(COLON, self.name, term, None)

    def indicator(self, name: Functor) -> Term:
        plain = self.home is self.database.user or self.is_library
        return indicator(name) if plain else Struct(COLON, self.home.name, indicator(name), None)

    def own(self, name: Functor) -> Predicate | None:
        """The predicate that this module defines or imports under a name."""
        module = self
        # Modules may import from each other in a circle, without any of them defining the name.
        for _ in range(len(self.database.modules)):
            found = module.predicates.get(name)
            if found is not None:
                return found
            if module.is_library and name not in module.imports:
                return module.database.library.load(module, name)
            if name not in module.imports:
                break
            module, name = module.imports[name]
        return None

    def _before_builtins(self, name: Functor) -> Predicate | None:
        found = self.own(name)
        return found if found is not None or self.layer is None else self.layer.own(name)

    def builtin(self, name: Functor) -> Procedure | None:
        """The builtin of that name, unless the program has a predicate that hides it here."""
        database = self.database
        found = self.variants.get(name) or database.builtins.get(name)
        if found is None or self._before_builtins(name) is not None:
            return None
        if not self.is_library:
            database.sharing.note_text(name.name.name)
        is_system = self.is_library or self.layer is not None or self is database.system
        if is_system or self is database.user or database.user.own(name) is None:
            return found
        return found if database.library.has_builtin(self.libraries, name) else None

    def resolve(self, name: Functor) -> Procedure | None:
        """As in SWI-Prolog, `user` comes before the libraries that this module has not named."""
        database = self.database
        found = self._before_builtins(name) or self.builtin(name)
        if found is not None:
            return found
        provided, general = database.library.public(database, name), database.user.own(name)
        if provided is None or general is None:
            return provided or general
        is_named = self.is_library or self is database.system or provided.module.name in self.libraries
        return provided if is_named else general

    def define(self, name: Functor) -> Predicate:
        """The module's own predicate of that name, made if it is new."""
        predicate = self.predicates.get(name)
        if predicate is None:
            if name in self.database.library.reserved and not self.is_library:
                raise permission_error("modify", "static_procedure", indicator(name))
            predicate = self.predicates[name] = Predicate(self.home, name)
            if not self.is_library:
                self.database.relink(name)
        return predicate

    def import_as(self, name: Functor, source: Module, original: Functor) -> None:
        if source is not self.home:
            self.imports[name] = (source, original)
            self.database.relink(name)

    def drop_if_empty(self, predicate: Predicate) -> None:
        """A static predicate that has lost its clauses is unknown again."""
        if predicate.chain.size == 0 and not predicate.dynamic:
            self.predicates.pop(predicate.functor, None)
            self.database.relink(predicate.functor)

    def dynamic_predicate(self, name: Functor) -> Predicate:
        """The predicate that assert and its kin may change under a name, made if there is none."""
        predicate = self.own(name)
        if predicate is None:
            predicate = self.define(name)
        if not predicate.dynamic:
            if predicate.chain.size > 0:
                hint = f"declare it with :- dynamic {name.name.name}/{name.arity}"
                raise permission_error("modify", "static_procedure", self.indicator(name), hint)
            predicate.dynamic = True
        return predicate


@final
class Database:
    def __init__(self, library: Library, compiler: Compiler) -> None:
        self.library: Final = library
        self.compiler: Final = compiler
        self.builtins: Final = library.builtins
        self.modules: Final[dict[Atom, Module]] = {}
        self.user: Final = Module(self, atom("user"))
        self.modules[self.user.name] = self.user
        # It has no predicates, so in it every name is the builtin's or the library's.
        self.system: Final = Module(self, atom("system"))
        self.modules[self.system.name] = self.system
        self.sharing: Final = Sharing()
        self.tracer: Callable[[Machine, Step], None] | None = None

    def module(self, name: Atom) -> Module:
        if name is self.user.name:
            return self.user
        module = self.modules.get(name)
        if module is None:
            module = self.modules[name] = Module(self, name)
            module.libraries.add(atom("$" + name.name))  # so that lists:append/3 is the library's
        return module

    def strip_module(self, term: Term, module: Module | None = None) -> tuple[Module, Term]:
        """The innermost module that qualifies a term, and the dereferenced term without it."""
        found = self.user if module is None else module
        term = deref(term)
        steps: i64 = 0
        while isinstance(term, Struct) and term.functor is COLON:
            name = deref(term.first)
            if not isinstance(name, Atom):
                break
            steps += 1
            if steps == PATIENCE and is_cyclic(term):
                raise type_error("acyclic_term", term)
            found = self.module(name)
            term = deref(term.second)
        return found, term

    def head_of(self, term: Term, module: Module | None = None) -> tuple[Module, Functor, Term]:
        """The module, the functor and the plain term of a head that may be qualified."""
        found, head = self.strip_module(term, module)
        if isinstance(head, Struct) and head.functor is COLON:
            bound_arg(head.first)
        return found, functor_of_goal(callable_arg(head)), head

    def relink(self, name: Functor) -> None:
        """The meaning of a name has changed somewhere."""
        for module in self.modules.values():
            link = module.links.get(name)
            if link is not None:
                link.procedure = None
        self.compiler.note_redefinition(self, name)
        if self.builtins.get(name) is not None:
            self._forget_code()

    def set_tracer(self, tracer: Callable[[Machine, Step], None] | None) -> None:
        """From now on, clauses that are entered tell the tracer of each of their goals."""
        self.tracer = tracer
        self._forget_code()

    def _forget_code(self) -> None:
        for module in self.modules.values():
            if not module.is_library:
                for predicate in module.predicates.values():
                    predicate.forget_code()

    def visible_names(self) -> list[Functor]:
        """What can be called from `user`."""
        names = [*self.user.predicates, *self.user.imports, *self.builtins.names(), *self.library.names()]
        return [name for name in dict.fromkeys(names) if not name.name.name.startswith("$")]
