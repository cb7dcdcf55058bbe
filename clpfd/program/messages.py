"""Error terms in words."""

from __future__ import annotations

from clpfd.machine.machine import Machine
from clpfd.program.dialects import dialects_with_predicate
from clpfd.syntax.dialects import flag_for
from clpfd.syntax.writer import write_term
from clpfd.terms.errors import CONTEXT, ERROR, SLASH, PrologError
from clpfd.terms.goals import unqualified
from clpfd.terms.term import Atom, Functor, Struct, Term, atom, deref, functor

_MAX_DEPTH = 12
_MAX_SUGGESTIONS = 4
# How alike two names must be, from 0 to 1, for one to be suggested for the other.
_OWN_NAME, _LIBRARY_NAME, _OTHER_ARITY = 0.72, 0.8, 0.9
_MARGIN = 0.05

# By the name and arity of the formal term. {0} is its first argument as a term, and {w[0]} in words.
_TEMPLATES = {
    ("instantiation_error", 0): "arguments are not sufficiently instantiated",
    ("uninstantiation_error", 1): "expected an unbound variable, found {0}",
    ("type_error", 2): "type error: expected {w[0]}, found {1}",
    ("domain_error", 2): "domain error: expected {w[0]}, found {1}",
    ("existence_error", 2): "{w[0]} {1} does not exist",
    ("existence_error", 3): "{w[0]} {1} does not exist in {2}",
    ("permission_error", 3): "no permission to {w[0]} {w[1]} {2}",
    ("representation_error", 1): "cannot represent: {w[0]}",
    ("evaluation_error", 1): "arithmetic error: {w[0]}",
    ("resource_error", 1): "resource error: out of {w[0]}",
    ("syntax_error", 1): "syntax error: {w[0]}",
    ("format", 1): "format error: {w[0]}",
    ("format_argument_type", 2): "format error: wrong argument {1}",
    ("io_error", 2): "cannot {w[0]} {1}",
    ("python_error", 2): "Python raised {w[0]}: {1}",
    ("determinism_error", 4): "{0} must succeed just once, but its outcome is {w[2]}",
    ("occurs_check", 2): "{0} cannot be bound to {1}, in which it occurs",
    ("assertion_error", 2): "assertion failed: {1}",
}
# By the name of the formal term and its first argument.
_SPECIAL_TEMPLATES = {
    ("type_error", "evaluable"): "type error: {1} is not an arithmetic function",
    ("existence_error", "procedure"): "unknown predicate {1}",
    ("existence_error", "source_sink"): "cannot find the file {1}",
    ("existence_error", "matching_rule"): "no rule matches {1}",
    ("permission_error", "load"): "cannot load {2}",
    ("evaluation_error", "zero_divisor"): "arithmetic error: division by zero",
}
_ENDINGS = {"time_limit_exceeded": "time limit exceeded", "$aborted": "the program has aborted"}


def describe(machine: Machine, error: PrologError) -> str:
    """One message: where, in which predicate, what went wrong, and what may help."""
    parts = [error.location] if error.location else []
    term = deref(error.term)
    if not (isinstance(term, Struct) and term.functor is ERROR):
        ending = _ENDINGS.get(term.name) if isinstance(term, Atom) else None
        text = ending or f"uncaught exception: {show(machine, term)}"
        return ": ".join([*parts, text])
    formal, context = deref(term.first), deref(term.second)
    hint = ""
    if isinstance(context, Struct) and context.functor is CONTEXT:
        culprit, advice = unqualified(context.first), deref(context.second)
        # Whichever goal happens to meet a limit is not the one to blame.
        exhausted = isinstance(formal, Struct) and formal.functor is functor("resource_error", 1)
        if isinstance(culprit, Struct) and not (exhausted and error.predicate is not None):
            parts.append(_indicator_text(machine, culprit))
        elif error.predicate is not None and not error.predicate.name.name.startswith("$"):
            parts.append(f"in {error.predicate!r}")
        hint = advice.name if isinstance(advice, Atom) else advice if isinstance(advice, str) else ""
    text = ": ".join([*parts, _formal_text(machine, formal)])
    hint = "; ".join(filter(None, [hint or _suggestion(machine, formal), _string_advice(formal)]))
    return f"{text} ({hint})" if hint else text


def show(machine: Machine, term: Term) -> str:
    return write_term(term, machine.operators, quoted=True, numbervars=True, max_depth=_MAX_DEPTH)


def _indicator_text(machine: Machine, term: Struct) -> str:
    if term.functor is SLASH:
        return f"{show(machine, term.first)}/{show(machine, term.second)}"
    return show(machine, term)


def _formal_text(machine: Machine, formal: Term) -> str:
    if not isinstance(formal, (Atom, Struct)):
        return f"unknown error: {show(machine, formal)}"
    name = formal.name if isinstance(formal, Atom) else formal.functor.name.name
    arguments = [] if isinstance(formal, Atom) else [deref(argument) for argument in formal.args()]
    shown = [show(machine, argument) for argument in arguments]
    words = [
        argument.name.replace("_", " ") if isinstance(argument, Atom) else text
        for argument, text in zip(arguments, shown, strict=True)
    ]
    template = _TEMPLATES.get((name, len(arguments)))
    if template is None:
        return f"unknown error: {show(machine, formal)}"
    return _SPECIAL_TEMPLATES.get((name, shown[0] if shown else ""), template).format(*shown, w=words)


def _suggestion(machine: Machine, formal: Term) -> str:
    """For an unknown predicate, the known ones that are spelt like it, or the dialects that have it."""
    if not (isinstance(formal, Struct) and formal.functor is functor("existence_error", 2)):
        return ""
    kind, wanted = deref(formal.first), unqualified(formal.second)
    if not (isinstance(kind, Atom) and kind.name == "procedure" and isinstance(wanted, Struct)):
        return ""
    name, arity = deref(wanted.first), deref(wanted.arg(wanted.functor.arity - 1))
    if not (isinstance(name, Atom) and isinstance(arity, int) and arity >= 0):
        return ""
    near, dialects = _near_matches(machine, name.functor(arity)), dialects_with_predicate(name.functor(arity))
    advice = [f"did you mean {' or '.join(map(repr, near))}?"] if near else []
    if dialects and not any(other in machine.database.user.predicates for other in near):
        advice.append(f"{flag_for(dialects)} has it")
    return " ".join(advice)


def _near_matches(machine: Machine, wanted: Functor) -> list[Functor]:
    """The best first. Among the library's many names, only a close likeness is more than chance."""
    from difflib import SequenceMatcher

    scores: dict[Functor, float] = {}
    for other in machine.database.visible_names():
        likeness = SequenceMatcher(None, wanted.name.name.lower(), other.name.name.lower())
        is_own = machine.database.user.own(other) is not None
        needed = _OTHER_ARITY if other.arity != wanted.arity else _OWN_NAME if is_own else _LIBRARY_NAME
        if other is not wanted and likeness.quick_ratio() >= needed and likeness.ratio() >= needed:
            scores[other] = likeness.ratio() + is_own + _MARGIN * (other.arity == wanted.arity)
    ranked = sorted(scores, key=lambda other: -scores[other])
    likely = [other for other in ranked if scores[other] > scores[ranked[0]] - _MARGIN]
    return likely[:_MAX_SUGGESTIONS]


def _string_advice(formal: Term) -> str:
    """A program that takes double-quoted text for a list may be written for another system."""
    if not (isinstance(formal, Struct) and formal.functor is functor("type_error", 2)):
        return ""
    if deref(formal.first) is not atom("list") or not isinstance(deref(formal.second), str):
        return ""
    return f"double quotes make a list with {flag_for(['sicstus', 'gnu', 'scryer'])}"
