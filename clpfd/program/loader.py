"""Loading source files: directives are run, and clauses are added to their predicates."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Final, NamedTuple

from clpfd.compiler.head_rule import weigh
from clpfd.compiler.parameters import localise_parameters
from clpfd.host.interrupts import INTERRUPTS
from clpfd.machine.announcements import Written
from clpfd.machine.clauses import Clause
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate
from clpfd.program.clause_terms import split_clause
from clpfd.program.dialects import adopt, adopt_everywhere, switch_syntax, view_of
from clpfd.program.directives import changes_database, is_declaration, is_setting
from clpfd.program.file_heads import FileHeads
from clpfd.program.messages import describe, show
from clpfd.program.paths import find_file, read_file
from clpfd.syntax.conversion import read_converted
from clpfd.syntax.dcg import GRAMMAR_RULE, translate_rule
from clpfd.syntax.dialects import is_for_eclipse
from clpfd.syntax.dicts import defined_function
from clpfd.syntax.errors import ReadError
from clpfd.syntax.reader import Reader, ReadTerm
from clpfd.terms.checks import atom_arg, indicator_arg, list_arg
from clpfd.terms.errors import Overdue, PrologError, permission_error, syntax_error
from clpfd.terms.goals import QUERY, SINGLE_SIDED
from clpfd.terms.names import DIRECTIVE, END_OF_FILE, NECK
from clpfd.terms.term import NIL, Atom, Functor, Struct, Term, Var, atom, compound, functor, split_list
from clpfd.terms.walks import Copier

_EXPANSION: Final = functor("term_expansion", 2)
_GOAL_EXPANSION: Final = functor("goal_expansion", 2)
_MODULE: Final = functor("module", 2)
_INCLUDE: Final = functor("include", 1)
_WITH_BODY: Final = (NECK, SINGLE_SIDED, DIRECTIVE, QUERY)
_OP: Final = functor("op", 3)
# A file's changes to these flags end with the file.
_FILE_FLAGS: Final = ("double_quotes", "head_arithmetic")


class FileQuery(NamedTuple):
    """A `?- Query.` line. `term` is the query; `text` is the whole line as written."""

    term: Term
    variables: dict[str, Var]
    text: str
    line: int
    written: Written


class Loaded:
    """What loading a file leaves for its caller."""

    def __init__(self) -> None:
        self.queries: list[FileQuery] = []
        # The messages, which have been reported already, of its errors and those of the files that it loaded.
        self.errors: list[str] = []
        # The goal of initialization(Goal, main).
        self.main: Term | None = None
        # The goals of initialization/1, which have run.
        self.initialized: list[Term] = []


class SourceFile:
    def __init__(self, name: str, into: Module) -> None:
        self.name = name
        self.into = into.home
        self.module: Module | None = None
        self.modified = 0.0
        self.clauses: list[Clause] = []


class Sources:
    """The files loaded so far, by their absolute paths, and those being loaded, innermost last."""

    def __init__(self) -> None:
        self.files: dict[str, SourceFile] = {}
        self.loads: list[Load] = []
        # Where the top level reads its queries, once module/1 has chosen.
        self.query_module: Module | None = None
        self.means_head_rule = False  # a query has turned it on for every file
        # Whether the front end will itself ask a `?-` line, given as written, of a text that it loads.
        self.will_ask: Callable[[str], bool] | None = None


def sources_of(machine: Machine) -> Sources:
    return machine.runtime.state(Sources)


def warn(machine: Machine, text: str) -> None:
    """Report a warning, with its place if a file is being loaded."""
    loads = sources_of(machine).loads
    machine.runtime.report("warning", f"{loads[-1].location}: {text}" if loads else text)


def find_source(machine: Machine, term: Term) -> str:
    loads = sources_of(machine).loads
    return find_file(term, loads[-1].files[-1] if loads else None)


def consult(machine: Machine, path: str, into: Module | None = None, import_all: bool = True) -> Loaded:
    """Load a file, in place of what it defined before. The ending .pl may be left out."""
    path = find_source(machine, path)
    text = read_file(path)
    source = _source(machine, os.path.abspath(path), path, into)
    source.modified = os.path.getmtime(path)
    with INTERRUPTS.deferred():
        return Load(machine, source, into is None).run(text, import_all)


def consult_text(
    machine: Machine, text: str, name: str = "user", key: str | None = None, into: Module | None = None
) -> Loaded:
    """A text with a key replaces what was last loaded with that key, as a file does."""
    source = (
        SourceFile(name, into or machine.database.user) if key is None else _source(machine, key, name, into)
    )
    with INTERRUPTS.deferred():
        return Load(machine, source, into is None).run(text, True)


def _source(machine: Machine, key: str, name: str, into: Module | None) -> SourceFile:
    sources = sources_of(machine)
    earlier = sources.files.get(key)
    if earlier is not None:
        if any(load.source is earlier for load in sources.loads):
            raise permission_error("load", "source_sink", atom(name), "it is being loaded already")
        for clause in earlier.clauses:
            clause.predicate.erase(clause)
        for predicate in {clause.predicate for clause in earlier.clauses}:
            predicate.module.drop_if_empty(predicate)
        machine.runtime.tables.abolish()
    source = sources.files[key] = SourceFile(name, into or machine.database.user)
    return source


def query_goal(goal: Term, read: ReadTerm) -> Term:
    """What to call for a goal that was read as a query, in which each Dict.key is still to be evaluated."""
    if read.has_fields():
        goal = compound("$call_with_fields", goal)
    return compound("$call_with_dots", goal) if read.has_dots else goal


def import_into(machine: Machine, target: Module, module: Module) -> None:
    for name in module.exports:
        target.import_as(name, module, name)
    import_operators(machine, target, module.exported_operators)


def import_operators(machine: Machine, target: Module, declarations: list[Struct]) -> None:
    for declaration in declarations:
        priority, kind, names = declaration.args()
        machine.once(machine.database.system.qualify(compound("op", priority, kind, target.qualify(names))))


class Load:
    """One file being loaded."""

    def __init__(self, machine: Machine, source: SourceFile, is_for_front_end: bool) -> None:
        self.machine: Final = machine
        self._will_ask: Final = sources_of(machine).will_ask if is_for_front_end else None
        self.source: Final = source
        self.module = source.into
        self.result: Final = Loaded()
        # The file being read, last, after those that include it.
        self.files: Final = [source.name]
        self.line = 0
        self.initializations: Final[list[tuple[Term, str]]] = []
        outer = sources_of(machine).loads[-1:]
        self.warns_of_singletons: bool = all(load.warns_of_singletons for load in outer)
        self.warns_of_scattering: bool = all(load.warns_of_scattering for load in outer)
        self.outer_flags: Final = {name: machine.flags.values[name] for name in _FILE_FLAGS}
        self.outer_dialect = machine.operators.dialect
        self._readers: Final[list[Reader]] = []
        self._read_last: ReadTerm | None = None
        self._defined: Final[set[Predicate]] = set()
        self._heads: Final = FileHeads(machine, self._defined, sources_of(machine).means_head_rule)
        self._latest: Predicate | None = None
        # The predicates that selections call, each with the place of the first.
        self._functions: Final[dict[Functor, str]] = {}
        # For each open if/1: whether its clauses are being loaded, and whether any branch has been.
        self._conditions: Final[list[tuple[bool, bool]]] = []

    @property
    def location(self) -> str:
        return f"{self.files[-1]}:{self.line}"

    def run(self, text: str, import_all: bool) -> Loaded:
        runtime, sources = self.machine.runtime, sources_of(self.machine)
        if sources.loads:
            sources.loads[-1].prepare_for_calls()
            switch_syntax(runtime, sources.loads[0].outer_dialect)
            runtime.flags.set("head_arithmetic", sources.loads[0].outer_flags["head_arithmetic"])
        if is_for_eclipse(self.source.name, text):
            self._adopt_eclipse(bool(sources.loads))
        self.module = view_of(runtime, self.module)
        self.machine.obey_flags()
        reading = runtime.operators.enter(self.module.home.name)
        sources.loads.append(self)
        try:
            self._read(text)
        finally:
            sources.loads.pop()
            runtime.operators.enter(reading)
            switch_syntax(runtime, self.outer_dialect)
            runtime.flags.values.update(self.outer_flags)
            self._heads.classify(self.module, self._defined)
        self._heads.conclude()
        self._warn_of_functions()
        if import_all and self.source.module is not None:
            import_into(self.machine, self.source.into, self.source.module)
        for goal, location in self.initializations:
            self.result.initialized.append(self.machine.database.strip_module(goal)[1])
            try:
                self._call(goal, location)
            except PrologError as raised:
                self._report(raised, location)
        if sources.loads:
            outer = sources.loads[-1].result
            outer.errors += self.result.errors
            outer.main = outer.main or self.result.main
        return self.result

    def _adopt_eclipse(self, is_nested: bool) -> None:
        """A program's first file acts as the flag does, so that its queries can be typed."""
        runtime = self.machine.runtime
        if is_nested or runtime.database.user.predicates:
            adopt(runtime, "eclipse")
        else:
            adopt_everywhere(runtime, "eclipse")
            self.outer_dialect = "eclipse"
            self.outer_flags.update({name: runtime.flags.values[name] for name in _FILE_FLAGS})

    def expect_dialect(self, name: str) -> None:
        adopt(self.machine.runtime, name)
        self.module = view_of(self.machine.runtime, self.module)

    def confirm_head_rule(self) -> None:
        """The file has asked for the head rule, so none of its predicates warns of it."""
        self._heads.rule.is_meant = True

    def prepare_for_calls(self) -> None:
        """The file may call its own predicates now."""
        self._heads.prepare_for_calls(self.module, self._readers)

    def _once(self, goal: Term, keep_bindings: bool) -> bool:
        self.prepare_for_calls()
        return self.machine.once(goal, keep_bindings)

    def add_auxiliary(self, clauses: list[Term]) -> None:
        """Add clauses that an expansion needs, without parting those of the predicate being read."""
        read, latest = self._read_last, self._latest
        assert read is not None
        for term in clauses:
            self._add(_detached(term, read), read)
        self._latest = latest

    def _read(self, text: str) -> None:
        self.machine.database.sharing.note_text(text)
        self._readers.append(Reader(text, self.machine.operators, self.files[-1]))
        try:
            self._read_terms(self._readers[-1])
        finally:
            self._readers.pop()

    def _read_terms(self, reader: Reader) -> None:
        machine = self.machine
        while True:
            machine.poll()
            try:
                read = read_converted(reader, machine.flags.double_quotes, machine.flags.active_conversions)
                if read is None or read.term is END_OF_FILE:
                    return
                self.line, self._read_last = read.line, read
                if not self._is_conditional(read.term) and self._is_active():
                    for term in self._expand(read):
                        self._handle(term, read)
            except ReadError as mistake:
                if self._is_active():
                    self._error(mistake.render())
            except PrologError as raised:
                self._report(raised, self.location)

    def _is_active(self) -> bool:
        return not self._conditions or self._conditions[-1][0]

    def _is_conditional(self, term: Term) -> bool:
        """Obey the term if it is one of the directives if/1, elif/1, else/0 and endif/0."""
        if not (isinstance(term, Struct) and term.functor is DIRECTIVE):
            return False
        goal = term.first
        name = repr(goal.functor) if isinstance(goal, Struct) else goal.name if isinstance(goal, Atom) else ""
        if name not in ("if/1", "elif/1", "else", "endif"):
            return False
        if name == "if/1":
            self._conditions.append((False, not self._is_active()))
        if not self._conditions:
            raise syntax_error("no_if", f"{name} has no if/1 before it")
        if name == "endif":
            self._conditions.pop()
        elif self._conditions[-1][1]:
            self._conditions[-1] = (False, True)
        else:
            taken = not isinstance(goal, Struct) or self._once(self.module.qualify(goal.first), False)
            self._conditions[-1] = (taken, taken)
        return True

    def _expand(self, read: ReadTerm) -> list[Term]:
        term = read.term
        if self.warns_of_singletons and read.variables:
            self._warn_of_singletons(read)
        terms = [term]
        for owner in self._hooks(_EXPANSION):
            expanded = Var()
            if self._once(owner.qualify(Struct(_EXPANSION, term, expanded, None)), True):
                items, tail = split_list(expanded)
                terms = [_detached(item, read) for item in (items if tail is NIL else [expanded])]
                break
        for index, item in enumerate(terms):
            if isinstance(item, Struct) and item.functor is GRAMMAR_RULE:
                self._heads.rule.note_grammar()
                terms[index] = _detached(translate_rule(item), read)
        if read.has_dots:
            self._note_functions(read)
            terms = [self._expand_dots(item, read) for item in terms]
        if self._hooks(_GOAL_EXPANSION):
            return [self._expand_goals(item, read) for item in terms]
        return terms

    def _hooks(self, name: Functor) -> list[Module]:
        """Where the hook is defined: in the module, in `user`, or in the layer of its dialect."""
        home, user, layer = self.module.home, self.machine.database.user, self.module.layer
        owners = [place for place in ([home] if home is user else [home, user]) if name in place.predicates]
        return owners if layer is None or layer.own(name) is None else [*owners, layer]

    def _expand_dots(self, term: Term, read: ReadTerm) -> Term:
        expanded = Var()
        self.machine.once(compound("$expand_dots", term, expanded))
        return _detached(expanded, read)

    def _note_functions(self, read: ReadTerm) -> None:
        for selection in read.selections():
            name = defined_function(selection)
            if name is not None:
                self._functions.setdefault(name, f"{self.files[-1]}:{read.line_of(selection)}")

    def _warn_of_functions(self) -> None:
        """In `X = Y.p(Z).` a clause has most likely been swallowed."""
        modules = [module for module in self.machine.database.modules.values() if not module.is_library]
        for name, location in self._functions.items():
            if not any(name in module.predicates for module in modules):
                text = f".{name.name.name}(...) is no function on dicts; a full stop needs a space after it"
                self.machine.runtime.report("warning", f"{location}: {text}")

    def _expand_goals(self, term: Term, read: ReadTerm) -> Term:
        if not (isinstance(term, Struct) and term.functor in _WITH_BODY):
            return term
        expanded = Var()
        is_changed = self._once(compound("$expand_clause", self.module.name, term, expanded), True)
        return _detached(expanded, read) if is_changed else term

    def _warn_of_singletons(self, read: ReadTerm) -> None:
        term = read.term
        names = read.singletons
        if names and not (isinstance(term, Struct) and term.functor in (DIRECTIVE, QUERY)):
            plural = "s" if len(names) > 1 else ""
            warn(
                self.machine,
                f"singleton variable{plural} {', '.join(names)} (write _{names[0]} if that is meant)",
            )

    def _handle(self, term: Term, read: ReadTerm) -> None:
        self._heads.rule.note(term)
        if isinstance(term, Struct) and term.functor in _WITH_BODY and ">>" in read.text:
            localise_parameters(term, term.arg(term.functor.arity - 1), self.module)
        if not isinstance(term, Struct) or (term.functor is not DIRECTIVE and term.functor is not QUERY):
            self._add(term, read)
            return
        goal, written = term.first, Written(read, self.files[-1])
        if term.functor is QUERY and not self._is_directive(goal, read):
            goal = goal if self.module is self.machine.database.user else self.module.qualify(goal)
            self.result.queries.append(FileQuery(goal, read.variables, read.text, read.line, written))
            return
        outer, self.machine.written = self.machine.written, written
        try:
            self._directive(goal)
        finally:
            self.machine.written = outer

    def _is_directive(self, query: Term, read: ReadTerm) -> bool:
        """Whether a `?-` line is part of the program. What will be asked keeps its turn among the queries."""
        will_be_asked = self._will_ask is not None and self._will_ask(read.text)
        if is_declaration(query):
            return not (will_be_asked and is_setting(query))
        return not will_be_asked and changes_database(query, self.module)

    def _directive(self, goal: Term) -> None:
        if isinstance(goal, Struct) and goal.functor is _MODULE:
            self._declare_module(atom_arg(goal.first), list_arg(goal.second))
        elif isinstance(goal, Struct) and goal.functor is _INCLUDE:
            self._include(find_source(self.machine, goal.first))
        else:
            if not is_declaration(goal):
                self.prepare_for_calls()
            self._call(self.module.qualify(goal), self.location)

    def _call(self, goal: Term, location: str) -> None:
        if not self.machine.once(goal, False):
            plain = self.machine.database.strip_module(goal)[1]
            self.machine.runtime.report(
                "warning", f"{location}: the directive {show(self.machine, plain)} failed"
            )

    def _declare_module(self, name: Atom, exports: list[Term]) -> None:
        self.source.module = module = self.machine.database.module(name)
        self.module = view_of(self.machine.runtime, module)
        module.exports, module.exported_operators = [], []
        self.machine.operators.enter(self.machine.database.user.name)
        self.machine.operators.forget(name)
        self.machine.operators.enter(name)
        for item in exports:
            if isinstance(item, Struct) and item.functor is _OP:
                self._call(item, self.location)
                module.exported_operators.append(item)
            else:
                module.exports.append(indicator_arg(item))

    def _include(self, path: str) -> None:
        if any(os.path.abspath(path) == os.path.abspath(file) for file in self.files):
            raise permission_error("include", "source_sink", atom(path), "it includes itself")
        text = read_file(path)
        self.files.append(path)
        try:
            self._read(text)
        finally:
            self.files.pop()

    def _add(self, term: Term, read: ReadTerm) -> None:
        module, name, head, body, guard = split_clause(term, self.module)
        predicate = module.define(name)
        if predicate is not self._latest:
            self._begin(predicate)
        clause = Clause(predicate, head, body, guard)
        clause.module = module
        clause.file = self.files[-1]
        clause.line = read.line
        if not clause.flat:
            clause.source = read
        if not predicate.dynamic:
            weigh(clause, self.machine.flags.head_arithmetic and guard is None)
            self._heads.unclassified.add(predicate)
        predicate.add(clause, True)
        self.source.clauses.append(clause)

    def _begin(self, predicate: Predicate) -> None:
        """The clause is not for the same predicate as the one before."""
        self._latest = predicate
        name = predicate.functor
        if predicate in self._defined:
            if self.warns_of_scattering and not (
                predicate.discontiguous or predicate.dynamic or predicate.multifile
            ):
                warn(
                    self.machine,
                    f"the clauses of {name!r} are not together (or add :- discontiguous {name!r}.)",
                )
                predicate.discontiguous = True
            return
        self._defined.add(predicate)
        if not (predicate.dynamic or predicate.multifile or name in (_EXPANSION, _GOAL_EXPANSION)):
            earlier = predicate.clauses()
            if earlier:
                warn(self.machine, f"{name!r} replaces the definition at {earlier[0].file}:{earlier[0].line}")
                predicate.forget_evidence()
            for clause in earlier:
                predicate.erase(clause)

    def _report(self, raised: PrologError, location: str) -> None:
        raised.location = raised.location or location
        if isinstance(raised, Overdue):
            raise raised
        self._error(describe(self.machine, raised))

    def _error(self, text: str) -> None:
        self.result.errors.append(text)
        self.machine.runtime.report("error", text)


def _detached(term: Term, read: ReadTerm) -> Term:
    """A copy with no bound variables in it, in which the named ones keep their names."""
    copier = Copier()
    for var in read.variables.values():
        copier.renamed[var] = var
    return copier.copy(term)
