"""Reading a program as another Prolog system would.

A dialect is a syntax and a layer: the library file of its name, whose predicates come before the builtins.
The layer also has what its parts export: files that list their predicates in a fact exports/1.
"""

from __future__ import annotations

from functools import cache

from clpfd.arithmetic.compiled import Expression, Variable
from clpfd.arithmetic.dialects import ARITHMETICS, Arithmetic
from clpfd.machine.conditions import VALUE_TESTS, InlinedTest
from clpfd.machine.foreign import Deterministic
from clpfd.machine.frames import Procedure
from clpfd.machine.instructions import Built
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Database, Module
from clpfd.machine.patterns import Register
from clpfd.machine.runtime import Runtime
from clpfd.program.library import library_module
from clpfd.program.library_cache import definitions, file_names, source_of
from clpfd.syntax.dialects import SYNTAXES
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import read_term
from clpfd.terms.checks import choice_arg, indicator_arg, list_arg
from clpfd.terms.term import FALSE, Atom, Functor, Term, atom, functor

_ALIASES = {"gprolog": "gnu", "sicstus4": "sicstus"}
_LAYERED = ("sicstus", "gnu", "scryer", "eclipse")
# The parts whose names are taken already, and so are not given to the other parts.
_NAMESAKES = ("iso_lists", "eclipse_namesakes")
# ECLiPSe's programs name the library of a predicate, as in ic:alldifferent(Xs).
_ECLIPSE_MODULES = """ic ic_global ic_global_gac ic_search ic_kernel ic_cumulative ic_edge_finder
ic_edge_finder3 fd fd_global fd_global_gac fd_search cumulative edge_finder edge_finder3 gfd suspend
gfd_search ic_symbolic branch_and_bound propia listut lists matrix_util hash util eclipse_language"""
_AS_CONSTRAINTS = {"=:=/2": "$=", "=\\=/2": "$\\=", "</2": "$<", "=</2": "$=<", ">/2": "$>", ">=/2": "$>="}
# Where a library means another of the layer's predicates by a name.
_OWN_MEANINGS = {
    **dict.fromkeys(["ic", "suspend"], _AS_CONSTRAINTS),
    **dict.fromkeys(
        ["ic_global", "ic_global_gac", "fd_global", "fd_global_gac"], {"alldifferent/1": "alldistinct"}
    ),
    "listut": {"delete/3": "$listut_delete"},
}


def dialect_arg(term: Term) -> str:
    if isinstance(term, Atom) and term.name in _ALIASES:
        return _ALIASES[term.name]
    return choice_arg(term, "dialect", tuple(SYNTAXES))


def switch_syntax(runtime: Runtime, name: str) -> None:
    """Take a dialect's operators and double quotes. The program's own op/3 declarations stay."""
    if name == runtime.operators.dialect:
        return
    runtime.operators.switch_dialect(name, SYNTAXES[name].operators)
    if name == "gnu":
        runtime.database.sharing.is_safe = False  # its sort/1 changes a list in place
    runtime.flags.values["dialect"] = atom("gprolog" if name == "gnu" else name)
    runtime.flags.set("double_quotes", atom(SYNTAXES[name].double_quotes))


def adopt(runtime: Runtime, name: str) -> None:
    """From here on, text is in that dialect. No other system has the head rule."""
    switch_syntax(runtime, name)
    runtime.flags.set("head_arithmetic", FALSE)


def adopt_everywhere(runtime: Runtime, name: str) -> None:
    adopt(runtime, name)
    _enter(runtime.database.user, name)
    for link in runtime.database.user.links.values():
        link.procedure = None


def view_of(runtime: Runtime, module: Module) -> Module:
    """The module as text in the current dialect sees it."""
    name, home = runtime.operators.dialect, module.home
    if home.layer is _layer(runtime.database, name):
        return home
    label = atom(f"{home.name.name}@{name}")
    view = runtime.database.modules.setdefault(label, Module(runtime.database, label, home))
    _enter(view, name)
    return view


def _enter(module: Module, name: str) -> None:
    module.layer, module.arithmetic = _layer(module.database, name), ARITHMETICS.get(name)
    module.variants = {} if module.arithmetic is None else _arithmetic_builtins(module.arithmetic)


def _arithmetic_builtins(arithmetic: Arithmetic) -> dict[Functor, Procedure]:
    def is_(machine: Machine, value: Term, expression: Term) -> bool:
        return machine.unify(value, arithmetic.result(expression))

    sides: list[Expression] = [Built(Register(at), Variable(at), arithmetic.number) for at in (0, 1)]
    tests: dict[Functor, Procedure] = {name: InlinedTest(name, sides) for name in VALUE_TESTS}
    return {**tests, functor("is", 2): Deterministic("is(-Value, +Expression)", is_)}


def _layer(database: Database, name: str) -> Module | None:
    if name not in _LAYERED:
        return None
    is_new, layer = atom("$" + name) not in database.modules, library_module(database, name)
    if is_new:
        exports = _exports(name).items()
        layer.imports.update({found: (library_module(database, file), found) for found, file in exports})
        if name == "eclipse":
            _open_eclipse(layer)
    return layer


def _open_eclipse(layer: Module) -> None:
    database = layer.database
    parts = {file: library_module(database, file) for file in file_names() if file.startswith("eclipse")}
    shared = [(name, parts[file]) for name, file in _exports("eclipse").items() if file not in _NAMESAKES]
    for part in parts.values():
        part.arithmetic = ARITHMETICS["eclipse"]
        part.variants.update(_arithmetic_builtins(part.arithmetic))
        part.imports.update({name: (source, name) for name, source in shared if source is not part})
    for name in _ECLIPSE_MODULES.split():
        module = database.module(atom(name))
        _enter(module, "eclipse")
        for written, meant in _OWN_MEANINGS.get(name, {}).items():
            arity = int(written[-1])
            module.imports[functor(written[:-2], arity)] = (layer, functor(meant, arity))


def _exports(name: str) -> dict[Functor, str]:
    """What the parts of a layer export, each with its file."""
    files = [file for file in file_names() if file.startswith("eclipse_")] if name == "eclipse" else []
    return {exported: file for file in ["iso_lists", *files] for exported in _exported_by(file)}


@cache
def _exported_by(file: str) -> list[Functor]:
    """Only that fact is read, as most parts are never called."""
    fact = source_of(file).partition("\nexports(")[2].partition(").\n")[0]
    return [indicator_arg(item) for item in list_arg(read_term(fact, Operators()).term)]


def dialects_with_predicate(name: Functor) -> list[str]:
    key = (name.name.name, name.arity)
    return [dialect for dialect in _LAYERED if key in definitions(dialect) or name in _exports(dialect)]
