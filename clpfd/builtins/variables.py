"""Global variables and counters."""

from __future__ import annotations

from typing import Final, final

from clpfd.arithmetic.evaluation import evaluate
from clpfd.fd.attribute_goals import lasting_copy_with_goals, post_goals
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.trail import Entry, Reversible
from clpfd.terms.checks import atom_arg, bound_arg
from clpfd.terms.errors import existence_error
from clpfd.terms.term import TRUE, Atom, Struct, Term, Var, compound, conjunction, deref, make_list

TOPIC: Final = Topic("Global variables", __name__)


@final
class _Assignment(Reversible):
    def __init__(self, values: dict[Atom, Term], name: Atom) -> None:
        self.values: Final = values
        self.name: Final = name
        self.before: Final = values.get(name)

    def restore(self, entry: Entry) -> None:
        if self.before is None:
            self.values.pop(self.name, None)
        else:
            self.values[self.name] = self.before


@final
class _Constrained:
    """A value whose constraints are posted when it is read, as backtracking removes them."""

    def __init__(self, term: Term, goals: list[Term], posted: Term) -> None:
        self.term: Final = term
        self.goals: Final = goals
        self.posted: Final = posted  # bound while they are

    def read(self, machine: Machine) -> Term:
        if isinstance(deref(self.posted), Var):
            machine.unify(self.posted, TRUE)
            post_goals(machine, self.goals)
        return self.term


@TOPIC.builtin("nb_setval(+Name, ?Value)")
def nb_setval(machine: Machine, name: Term, value: Term) -> bool:
    """Gives the global variable Name a copy of Value, with its constraints. Backtracking does not undo it."""
    key, goals = atom_arg(name), list[Term]()
    copy = lasting_copy_with_goals(machine, value, goals)
    if goals:
        posted = Var()
        machine.make_old(posted.serial - 1)
        copy = _Constrained(copy, goals, posted)
    machine.runtime.globals[key] = copy
    return True


@TOPIC.builtin("nb_linkval(+Name, ?Value)")
def nb_linkval(machine: Machine, name: Term, value: Term) -> bool:
    """As nb_setval/2, but it keeps Value itself, in which backtracking still undoes bindings."""
    machine.store.nursery.is_safe = False
    machine.runtime.globals[atom_arg(name)] = value
    return True


@TOPIC.builtin("b_setval(+Name, ?Value)")
def b_setval(machine: Machine, name: Term, value: Term) -> bool:
    """Gives the global variable Name the term Value itself, until backtracking."""
    key = atom_arg(name)
    machine.store.trail.save(_Assignment(machine.runtime.globals, key))
    machine.runtime.globals[key] = value
    return True


@TOPIC.builtin("nb_getval(+Name, -Value)")
@TOPIC.builtin("b_getval(+Name, -Value)")
def getval(machine: Machine, name: Term, value: Term) -> bool:
    """Value is the value of the global variable Name."""
    found = machine.runtime.globals.get(atom_arg(name))
    if found is None:
        raise existence_error("variable", name)
    if machine.lapsed:  # an earlier query may have left constraints in the value
        machine.alert()
    return machine.unify(value, found.read(machine) if isinstance(found, _Constrained) else found)


@TOPIC.control("nb_current(?Name, ?Value)")
def nb_current(machine: Machine, name: Term, value: Term) -> Term:
    """The global variable Name exists, and has Value."""
    names: list[Term] = [key for key in machine.runtime.globals if isinstance(name, Var) or key is name]
    goals: list[Term] = [compound("member", name, make_list(names)), compound("nb_getval", name, value)]
    return machine.database.system.qualify(conjunction(goals))


@TOPIC.builtin("nb_delete(+Name)")
def nb_delete(machine: Machine, name: Term) -> bool:
    """Removes a global variable."""
    machine.runtime.globals.pop(atom_arg(name), None)
    return True


def _counter_key(key: Term) -> object:
    return key.functor if isinstance(key, Struct) else bound_arg(key)


@TOPIC.builtin("get_flag(+Key, -Value)")
def get_flag(machine: Machine, key: Term, value: Term) -> bool:
    """Value is that of the counter Key, which starts at 0."""
    return machine.unify(value, machine.runtime.counters.get(_counter_key(key), 0))


@TOPIC.builtin("set_flag(+Key, +Value)")
def set_flag(machine: Machine, key: Term, value: Term) -> bool:
    """Sets the counter Key to an atom, or to the value of an expression."""
    machine.runtime.counters[_counter_key(key)] = value if isinstance(value, Atom) else evaluate(value)
    return True


@TOPIC.builtin("flag(+Key, -Old, +New)")
def flag(machine: Machine, key: Term, old: Term, new: Term) -> bool:
    """Reads the counter Key into Old and then sets it to New, as in `flag(calls, N, N+1)`."""
    return get_flag(machine, key, old) and set_flag(machine, key, deref(new))
