"""Loading files and importing modules."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Final

from clpfd.builtins.io.arguments import options_arg
from clpfd.builtins.program.declarations import encoding
from clpfd.machine.clauses import Clause
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.program.dialects import dialect_arg
from clpfd.program.library_cache import file_names
from clpfd.program.loader import (
    SourceFile,
    consult,
    consult_text,
    find_source,
    import_into,
    import_operators,
    sources_of,
    warn,
)
from clpfd.program.paths import path_text
from clpfd.program.registry import Topic
from clpfd.terms.checks import atom_arg, choice_arg, compound_arg, indicator_arg, list_arg
from clpfd.terms.errors import PrologError, domain_error, existence_error, indicator, permission_error
from clpfd.terms.goals import most_general
from clpfd.terms.signatures import declared_items
from clpfd.terms.term import NIL, TRUE, Atom, Functor, Struct, Term, atom, cons, from_args, functor
from clpfd.terms.walks import copy_term

TOPIC = Topic("Loading and modules", __name__)

_TUNING = "autoload check_script compilation_mode load_type optimise qcompile register silent when"
_STYLES = ("singleton", "discontiguous", "no_effect", "var_branches", "charset", "atom", "string", "dollar")
_AFTER_LOAD: Final = atom("after_load")
_LIBRARY = functor("library", 1)
_LIBRARY_OPERATORS = {
    "atts": (1150, "fx", "attribute"),
    "clpz": (150, "fx", "#"),
    "detcheck": (1150, "fx", "nondet"),
    "lambda": (201, "xfx", "+\\"),
}
# Libraries whose predicates are builtins here, or are in files of other names.
_BUILT_IN_LIBRARIES = """clpfd clp/clpfd clpz ansi_term apply_macros arithmetic atts avl backcomp between
builtins codesio dialect dif edinburgh file_systems files filesex format freeze iso_ext listing main md5
operators os prolog_stack pure_input quintus readutil samsort sets sha si statistics system terms time
timeout types when writef yall"""


def _load(machine: Machine, spec: Term, module: Module, when: str) -> SourceFile | None:
    """Load a file, as the option `if(When)` of load_files/2 says. The library is always there."""
    if isinstance(spec, Struct) and spec.functor is _LIBRARY:
        name = path_text(spec.first)
        module.libraries.add(atom("$" + name.replace("/", "_")))
        if name in _LIBRARY_OPERATORS:
            priority, kind, operator = _LIBRARY_OPERATORS[name]
            machine.operators.add(priority, kind, atom(operator))
        if not exists_source(machine, spec):
            warn(machine, f"there is no library({name}) here")
        return None
    if spec is atom("user"):
        consult_text(machine, machine.streams.user_input.read(), into=module)
        return None
    path = find_source(machine, spec)
    known = sources_of(machine).files.get(os.path.abspath(path))
    if known is None or when == "true" or (when != "not_loaded" and os.path.getmtime(path) != known.modified):
        consult(machine, path, module, import_all=False)
    return sources_of(machine).files[os.path.abspath(path)]


def _load_all(
    machine: Machine, files: Term, when: str, imports: Term = None, reexports: bool = False
) -> bool:
    module, plain = machine.database.strip_module(files)
    for spec in declared_items(plain):
        if when == "exists" and not exists_source(machine, spec):
            continue
        source = _load(machine, spec, module, when)
        if imports is not None:
            _import_some(machine, module, source, imports)
        elif source is not None and source.module is not None:
            import_into(machine, module, source.module)
            if reexports:
                module.home.exports += source.module.exports
                module.home.exported_operators += source.module.exported_operators
    return True


@TOPIC.builtin("consult(:Files)")
@TOPIC.builtin("reconsult(:Files)")
def consult_files(machine: Machine, files: Term) -> bool:
    """Loads a file or a list of files, in place of what they defined before. `.pl` may be left out."""
    return _load_all(machine, files, "true")


@TOPIC.builtin("'[|]'(:File, +Files)")
def consult_list(machine: Machine, first: Term, others: Term) -> bool:
    """`[File]` is short for `consult(File)`."""
    module, plain = machine.database.strip_module(first)
    return _load_all(machine, module.qualify(cons(plain, others)), "true")


@TOPIC.builtin("use_module(:Files)")
@TOPIC.builtin("ensure_loaded(:Files)")
@TOPIC.builtin("use_module(:Files, +Imports)")
def use_module(machine: Machine, files: Term, imports: Term = None) -> bool:
    """Loads each file unless it is loaded already, and imports what it exports.

    Imports lists the only Name/Arity or `Name/Arity as Other` to import, or is `except(List)`.
    The predicates of `library(Name)` need no import.
    """
    return _load_all(machine, files, "not_loaded", imports)


def _import_some(machine: Machine, module: Module, source: SourceFile | None, imports: Term) -> None:
    exporter = None if source is None else source.module
    excepting = isinstance(imports, Struct) and imports.functor is functor("except", 1)
    items = list_arg(compound_arg(imports).first if excepting else imports)
    listed = []
    for item in items:
        if isinstance(item, Struct) and item.functor is functor("as", 2):
            listed.append(indicator_arg(item.first))
            other = atom_arg(item.second).functor(listed[-1].arity)
            if exporter is not None:
                module.import_as(other, exporter, listed[-1])
            elif source is None:
                _define_synonym(module, other, listed[-1])
        elif not (isinstance(item, Struct) and item.functor is functor("op", 3)):
            listed.append(indicator_arg(item))
            if exporter is not None and not excepting:
                module.import_as(listed[-1], exporter, listed[-1])
    if exporter is not None:
        for name in exporter.exports if excepting else []:
            if name not in listed:
                module.import_as(name, exporter, name)
        operators = exporter.exported_operators
        wanted = [
            one for one in operators if any(machine.can_unify(one, item) for item in items) != excepting
        ]
        import_operators(machine, module, wanted)


def _define_synonym(module: Module, name: Functor, original: Functor) -> None:
    """Give a predicate of the library another name."""
    system = module.database.system
    procedure = system.resolve(original)
    if procedure is None:
        raise existence_error("procedure", indicator(original))
    predicate, head = module.define(name), most_general(name)
    if predicate.chain.size == 0:
        goal = from_args(original.name, head.args()) if isinstance(head, Struct) else original.name
        predicate.meta_positions = procedure.meta_positions
        predicate.add(Clause(predicate, head, system.qualify(goal), None), True)


@TOPIC.builtin("load_files(:Files)")
@TOPIC.builtin("load_files(:Files, +Options)")
def load_files(machine: Machine, files: Term, options: Term = NIL) -> bool:
    """As consult/1. The options are `if(not_loaded)`, `if(changed)`, `if(exists)` and `imports(List)`.

    Those that only tune another system, such as `silent(true)`, are accepted. Any other is an error.
    """
    settings = options_arg(options, "load_option", "if imports encoding " + _TUNING)
    if "encoding" in settings:
        encoding(machine, settings["encoding"])
    when = choice_arg(settings.get("if", TRUE), "load_condition", ("true", "changed", "not_loaded", "exists"))
    imports = settings.get("imports")
    return _load_all(machine, files, when, None if imports is atom("all") else imports)


@TOPIC.builtin("exists_source(+File)")
def exists_source(machine: Machine, spec: Term) -> bool:
    """File, which may be `library(Name)`, can be loaded."""
    if isinstance(spec, Struct) and spec.functor is _LIBRARY:
        name = path_text(spec.first)
        return name in _BUILT_IN_LIBRARIES.split() or name.replace("/", "_") in file_names()
    path_text(spec)  # a malformed name is an error, not a missing file
    try:
        find_source(machine, spec)
    except PrologError:
        return False
    return True


@TOPIC.builtin("reexport(:Files)")
def reexport(machine: Machine, files: Term) -> bool:
    """As use_module/1, and the calling module exports what it has imported."""
    return _load_all(machine, files, "not_loaded", reexports=True)


@TOPIC.builtin("export(:Indicators)")
def export(machine: Machine, indicators: Term) -> bool:
    """Adds these predicates, written Name/Arity, to those that the calling module exports."""
    module, plain = machine.database.strip_module(indicators)
    module.home.exports += [indicator_arg(item) for item in declared_items(plain)]
    return True


@TOPIC.builtin("make")
def make(machine: Machine) -> bool:
    """Loads again the files that have changed."""
    for path, source in list(sources_of(machine).files.items()):
        if os.path.exists(path) and os.path.getmtime(path) != source.modified:
            consult(machine, path, source.into)
    return True


@TOPIC.control("initialization(:Goal)")
@TOPIC.control("initialization(:Goal, +When)")
def initialization(machine: Machine, goal: Term, when: Term = _AFTER_LOAD) -> Term:
    """Runs Goal once the file has loaded. When may be `after_load`, `now`, or `main` for a script."""
    moment = choice_arg(when, "initialization_type", ("after_load", "now", "main"))
    loads = sources_of(machine).loads
    if moment == "now" and loads:
        loads[-1].prepare_for_calls()
    if moment == "now" or not loads:
        return goal
    if moment == "main":
        loads[-1].result.main = copy_term(goal)
    else:
        loads[-1].initializations.append((copy_term(goal), loads[-1].location))
    return TRUE


@TOPIC.builtin("expects_dialect(+Dialect)")
def expects_dialect(machine: Machine, name: Term) -> bool:
    """The rest of the file is for `swi`, `sicstus`, `gnu`, `scryer` or `eclipse`, with no head rule."""
    dialect, loads = dialect_arg(name), sources_of(machine).loads
    if not loads:
        raise permission_error("expect", "dialect", name, f"outside a file, start with --dialect {dialect}")
    loads[-1].expect_dialect(dialect)
    return True


@TOPIC.builtin("style_check(+Change:compound)")
def style_check(machine: Machine, change: Term) -> bool:
    """`-singleton` and `-discontiguous` turn those warnings off for the rest of the file, and `+` on."""
    sign = compound_arg(change)
    if sign.functor.arity == 0:
        raise domain_error("style_check", sign, "use +Style or -Style")
    style, wanted = choice_arg(sign.first, "style_name", _STYLES), sign.functor is functor("+", 1)
    for load in sources_of(machine).loads[-1:]:
        if style == "singleton":
            load.warns_of_singletons = wanted
        elif style == "discontiguous":
            load.warns_of_scattering = wanted
    return True


@TOPIC.builtin("no_style_check(+Style)")
def no_style_check(machine: Machine, style: Term) -> bool:
    """Quintus Prolog's form of style_check/1, for `single_var`, `discontiguous`, `multiple` or `all`."""
    chosen = choice_arg(style, "style_name", ("single_var", "discontiguous", "multiple", "all"))
    for load in sources_of(machine).loads[-1:]:
        load.warns_of_singletons &= chosen not in ("single_var", "all")
        load.warns_of_scattering &= chosen not in ("discontiguous", "all")
    return True


@TOPIC.solutions("prolog_load_context(?Key, ?Value)")
def prolog_load_context(machine: Machine, key: Term, value: Term) -> Iterator[tuple[Term, Term]]:
    """While a file loads: its `module`, `file`, `source` and `directory`."""
    for load in sources_of(machine).loads[-1:]:
        file = os.path.abspath(load.files[-1])
        found = {
            "module": load.module.home.name.name,
            "file": file,
            "source": os.path.abspath(load.files[0]),
            "directory": os.path.dirname(file),
        }
        yield from ((atom(name), atom(text)) for name, text in found.items())


@TOPIC.solutions("source_file(?File)")
def source_file(machine: Machine, name: Term) -> list[tuple[Term]]:
    """File is the absolute name of a file that has been loaded."""
    return [(atom(path),) for path in sources_of(machine).files]


@TOPIC.builtin("strip_module(:Term, -Module, -Plain)")
def strip_module(machine: Machine, term: Term, name: Term, plain: Term) -> bool:
    """Term is Plain, read in Module."""
    module, rest = machine.database.strip_module(term)
    return machine.unify(name, module.home.name) and machine.unify(plain, rest)


@TOPIC.builtin("module(+Module)")
def choose_module(machine: Machine, name: Term) -> bool:
    """The top level reads later queries in Module, so they can call what it does not export."""
    sources_of(machine).query_module = machine.database.module(atom_arg(name))
    if not sources_of(machine).loads:
        machine.operators.enter(atom_arg(name))
    return True


@TOPIC.solutions("current_module(?Module)")
def current_module(machine: Machine, name: Term) -> list[tuple[Term]]:
    """Module is the name of a module."""
    modules = [found for found in machine.database.modules.values() if found.home is found]
    modules = [module for module in modules if not module.is_library]
    return [(module.name,) for module in modules if not isinstance(name, Atom) or module.name is name]
