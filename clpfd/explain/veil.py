"""Keeps constrained variables themselves while a goal runs, so that why/1 can tell which one is meant.

Once a variable is fixed or bound, whatever fetches it gets a bare integer, and comparing that with another
is nothing that the store hears of. So goals that only unify run under a veil, where a fixed variable reads as
unbound. They have the same solutions there, since the store checks each binding. All other goals see values.
"""

from __future__ import annotations

from _thread import get_ident
from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from clpfd.explain.following import Undoable, own_predicate, step_at
from clpfd.explain.names import variables_in
from clpfd.fd.rewriting import rewritten
from clpfd.machine.announcements import RECOVERED, Site, Step, Stepper, watching
from clpfd.machine.attributes import VEILED, attributes_of
from clpfd.machine.control import CallN
from clpfd.machine.frames import Frame, Instruction
from clpfd.machine.instructions import PROCEED
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Link
from clpfd.terms.errors import SLASH, PrologError
from clpfd.terms.term import (
    CURLY,
    Struct,
    Term,
    Var,
    compound,
    deref,
    functor,
    functors,
    make_list,
    split_list,
)
from clpfd.terms.variants import identity_key
from clpfd.terms.walks import is_cyclic

_PAIR = functor("-", 2)
# Of the builtins and the library, these treat the items of their terms alike, whether bound or not.
_CARRIERS = """, ; | -> *-> : once ignore catch apply phrase >> = =.. b_setval b_getval
member memberchk append prefix select selectchk nextto last reverse permutation flatten transpose
pairs_keys_values pairs_keys pairs_values maplist foldl scanl include exclude partition convlist
gen_assoc min_assoc max_assoc assoc_to_list assoc_to_values map_assoc""".split()
# So do these, but for the index, key or generator that is their first argument.
_KEYED = "nth0 nth1 arg setarg get_assoc put_assoc del_assoc get_dict foreach".split()
# And these, but for the keys of the pairs in it.
_PAIRED = "list_to_assoc ord_list_to_assoc group_pairs_by_key".split()
_UNIFIERS = {*_CARRIERS, *_KEYED, *_PAIRED}
# These choose or order the items of a list by their values. Each with that argument's place and the result's.
_CHOOSERS = {
    **dict.fromkeys(functors("sort msort keysort list_to_set", 2), (0, 1)),
    **dict.fromkeys(functors("delete subtract intersection ord_subtract", 3), (0, 2)),
    functor("predsort", 3): (1, 2),
    functor("sort", 4): (2, 3),
}


class Sight(Enum):
    VEILED = auto()
    VALUES = auto()  # enough for a constraint, since the store knows which variables were unified
    WHOLE = auto()


class _Alias(NamedTuple):
    var: Var
    target: Var
    earlier: _Alias | None


class Veil(Undoable[tuple[Sight, _Alias | None]]):
    """The bindings of constrained variables are taken back. The store remembers them, and so does this."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine.store.trail, (Sight.WHOLE, None))
        self.sight = Sight.WHOLE
        self._aliases: _Alias | None = None
        self._joined: list[Var] = []

    def show(self, sight: Sight) -> None:
        self.set((sight, self._aliases))

    def unbind(self, var: Var, target: Var | int) -> None:
        """The store is about to hear of this binding."""
        if not attributes_of(var).has_goals():
            var.ref = None
            if isinstance(target, Var):
                self.set((self.sight, _Alias(var, target, self._aliases)))

    def _become(self, value: tuple[Sight, _Alias | None]) -> None:
        self.sight, self._aliases = self.value = value
        aliases = self._aliases
        (VEILED.add if self.sight is Sight.VEILED else VEILED.discard)(get_ident())
        while self._joined:
            self._joined.pop().ref = None
        while self.sight is Sight.WHOLE and aliases is not None:
            var, target = deref(aliases.var), deref(aliases.target)
            if isinstance(var, Var) and isinstance(target, Var) and var is not target:
                older, younger = sorted([var, target], key=lambda one: one.serial)
                younger.ref = older
                self._joined.append(younger)
            aliases = aliases.earlier


class _Return(NamedTuple):
    """The watcher of a frame, which gives the caller its own sight back."""

    veil: Veil
    sight: Sight
    finish: Callable[[], bool] | None

    def exited(self) -> Instruction | None:
        holds = self.finish is None or self.finish()
        self.veil.show(self.sight)
        return PROCEED if holds else None

    def threw(self, raised: PrologError) -> None:
        """Backtracking to the catch does it."""


class VeiledSteps(Stepper):
    """Tells `follow` of each goal, which returns the sight that a builtin needs, or None to fail the goal."""

    def __init__(self, machine: Machine, veil: Veil, follow: Callable[[Step, Link | None], Sight | None]):
        super().__init__()
        self._machine, self._veil, self._follow = machine, veil, follow

    def __call__(self, machine: Machine, step: Step) -> None:
        if machine is self._machine:
            self._follow(step, None)
            if step.goal is not RECOVERED:
                self._veil.show(Sight.VALUES)

    def enter(self, machine: Machine, link: Link, goal: Term, site: Site | None) -> Instruction | None:
        if machine is not self._machine:
            return link
        sight, before = self._follow(step_at(site, goal), link), self._veil.sight
        if sight is None:
            return None
        if _only_unifies(link):
            sight = Sight.VEILED
            self._keep_values(link)
        finish = None
        if link.functor in _CHOOSERS and not own_predicate(link):
            (source, target), registers, chosen = _CHOOSERS[link.functor], machine.registers, Var()
            finish = partial(self._give_items, registers[source], chosen, registers[target])
            registers[target] = chosen
        if sight is not before or finish is not None:
            machine.frame = Frame(watching(site), machine.frame, _Return(self._veil, before, finish), None)
        self._veil.show(sight)
        return link

    def _give_items(self, items: Term, chosen: Term, result: Term) -> bool:
        """The result gets the items themselves, for the values that were chosen."""
        self._veil.show(Sight.VEILED)
        originals = split_list(items)[0]
        self._veil.show(Sight.WHOLE)
        by_value: dict[object, list[Term]] = {}
        for item in reversed(originals):
            by_value.setdefault(_identity(item), []).append(item)
        found = [(by_value.get(_identity(item)) or [item]).pop() for item in split_list(chosen)[0]]
        self._veil.show(Sight.VEILED)
        return self._machine.unify(result, make_list(found))

    def _keep_values(self, link: Link) -> None:
        """Where a builtin needs the values of fixed variables in its first argument, it gets them."""
        name, registers = link.functor.name.name, self._machine.registers
        if own_predicate(link) or name not in (*_KEYED, *_PAIRED, ">>"):
            return
        variables = variables_in(make_list(registers[:2])) if name == ">>" else []
        self._veil.show(Sight.VALUES)
        if name == ">>":
            registers[0] = _sharing(registers[0], [var for var in variables if isinstance(deref(var), int)])
        elif name == "foreach":
            unveil = compound("$hook", partial(self._veil.show, Sight.WHOLE))
            registers[0] = link.module.qualify(compound(",", _with_values(registers[0]), unveil))
        elif name in _KEYED:
            registers[0] = _with_values(registers[0])
        else:
            items, tail = split_list(registers[0])
            registers[0] = make_list([_with_key_value(item) for item in items], tail)


def _only_unifies(link: Link) -> bool:
    """A program's own predicate does, up to its first goal, unless it is tabled or has => rules."""
    if own := own_predicate(link):
        return own.wrapper is None and not own.has_rules
    return isinstance(link.module.resolve(link.functor), CallN) or link.functor.name.name in _UNIFIERS


def _identity(term: Term) -> object:
    return id(term) if is_cyclic(term) else identity_key(term)


def _with_values(term: Term) -> Term:
    return rewritten(compound("key", term), deref).first


def _with_key_value(item: Term) -> Term:
    if isinstance(item, Struct) and item.functor is _PAIR:
        return Struct(_PAIR, _with_values(item.first), item.second, None)
    return item


def _sharing(parameters: Term, fixed: list[Var]) -> Term:
    """A lambda copies its variables, but not those that are fixed."""
    parameters, shared = deref(parameters), make_list(list(fixed))
    if isinstance(parameters, Struct) and parameters.functor is SLASH:
        shared = compound(",", parameters.first, shared)
        parameters = parameters.second
    return Struct(SLASH, Struct(CURLY, shared, None, None), parameters, None)
