"""The ports of a goal, and the sets of them that leash/1, visible/1 and trace/2 describe."""

from __future__ import annotations

from enum import Flag, auto

from clpfd.terms.checks import atom_arg, one_or_list
from clpfd.terms.errors import domain_error
from clpfd.terms.term import Struct, Term, functor


class Port(Flag):
    CALL = auto()
    EXIT = auto()
    REDO = auto()
    FAIL = auto()
    EXCEPTION = auto()
    HEAD = auto()  # matching a head is about to post an equation


NO_PORTS = Port(0)
ALL_PORTS = ~NO_PORTS

_ADD, _REMOVE = functor("+", 1), functor("-", 1)
_BY_NAME = {
    **{name.lower(): port for name, port in Port.__members__.items()},
    **dict.fromkeys(("all", "full"), ALL_PORTS),
    # The names that other Prologs have.
    **dict.fromkeys(("none", "off", "cut", "cut_call", "cut_exit"), NO_PORTS),
    "unify": Port.HEAD,
    "loose": Port.CALL,
    "half": Port.CALL | Port.REDO,
    "tight": Port.CALL | Port.REDO | Port.FAIL | Port.EXCEPTION,
}


def changed(ports: Port, changes: Term) -> Port:
    """`+Port` adds and `-Port` removes. Plain names, and the empty list, replace the whole set."""
    items = one_or_list(changes)
    if not items or not all(isinstance(item, Struct) for item in items):
        ports = NO_PORTS
    for item in items:
        if isinstance(item, Struct) and item.functor is _REMOVE:
            ports &= ~_named(item.first)
        else:
            ports |= _named(item.first if isinstance(item, Struct) and item.functor is _ADD else item)
    return ports


def _named(term: Term) -> Port:
    name = atom_arg(term)
    if name.name not in _BY_NAME:
        raise domain_error("port", name, f"the ports are {listed(ALL_PORTS)}, or all")
    return _BY_NAME[name.name]


def name_of(port: Port) -> str:
    return str(port.name).lower()


def listed(ports: Port) -> str:
    return ", ".join(name_of(port) for port in ports) or "none"
