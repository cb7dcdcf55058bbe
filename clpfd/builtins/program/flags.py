"""Setting and reading the Prolog flags."""

from __future__ import annotations

from clpfd.builtins.io.arguments import chosen, is_on, options_arg
from clpfd.machine.machine import Machine
from clpfd.program.loader import sources_of
from clpfd.program.registry import Topic
from clpfd.terms.checks import atom_arg
from clpfd.terms.term import Term, Var, atom
from clpfd.terms.walks import copy_term

TOPIC = Topic("Flags", __name__)


@TOPIC.builtin("set_prolog_flag(+Flag:atom, +Value:nonvar)")
def set_prolog_flag(machine: Machine, name: Term, value: Term) -> bool:
    """Sets a flag, such as `double_quotes`, `unknown`, `occurs_check`, `head_arithmetic` or `solver`.

    A value that would change what a program means, and that clpfd lacks, is a permission error.
    """
    flag, loads, flags = atom_arg(name).name, sources_of(machine).loads, machine.flags
    before = flags.get(flag)
    flags.set(flag, copy_term(value))
    machine.obey_flags()
    if not loads and flag == "head_arithmetic":
        sources_of(machine).means_head_rule = flags.head_arithmetic
    elif flag == "head_arithmetic" and flags.head_arithmetic:
        loads[-1].confirm_head_rule()
    elif loads and flag == "unknown" and loads[-1].module.home is not machine.database.user:
        loads[-1].module.home.unknown, flags.values[flag] = value, before
    return True


@TOPIC.builtin("create_prolog_flag(+Flag:atom, +Value:nonvar, +Options:list)")
def create_prolog_flag(machine: Machine, name: Term, value: Term, options: Term) -> bool:
    """As set_prolog_flag/2. The options are `keep(true)`, `access(read_only)` and `type(Type)`."""
    flag, settings = atom_arg(name).name, options_arg(options, "prolog_flag_option", "keep access type")
    if is_on(settings, "keep") and machine.flags.get(flag) is not None:
        return True
    access = chosen(settings, "access", "read_write", "read_only")
    if "type" in settings:
        machine.flags.restrict(flag, settings["type"])
    set_prolog_flag(machine, name, value)
    if access == "read_only":
        machine.flags.read_only.add(flag)
    return True


@TOPIC.solutions("current_prolog_flag(?Flag:atom, ?Value)")
def current_prolog_flag(machine: Machine, name: Term, value: Term) -> list[tuple[Term, Term]]:
    """Flag has Value."""
    flags = [(atom(key), found) for key, found in machine.flags.values.items()]
    return [(key, copy_term(found)) for key, found in flags if isinstance(name, Var) or key is name]
