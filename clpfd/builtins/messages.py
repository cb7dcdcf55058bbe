"""Messages on standard error, and styled text."""

from __future__ import annotations

import re

from clpfd.builtins.io.format import format_text, format_to_output, lines_text
from clpfd.machine.machine import Machine
from clpfd.program.messages import describe, show
from clpfd.program.registry import Topic
from clpfd.terms.checks import compound_arg
from clpfd.terms.errors import ERROR, PrologError, domain_error
from clpfd.terms.signatures import declared_items
from clpfd.terms.term import NIL, Atom, Struct, Term, Var, atom, compound, deref, functor, make_list

TOPIC = Topic("The system", __name__)

# The numbers of ECMA-48's graphic renditions. A colour adds its place to that of fg(_) and its kin.
_STYLES = {
    "reset": 0,
    "bold": 1,
    "faint": 2,
    "italic": 3,
    "underline": 4,
    "negative": 7,
    "conceal": 8,
    "crossed_out": 9,
}
_LAYERS = {"fg": 30, "bg": 40, "hfg": 90, "hbg": 100}
_COLOURS = "black red green yellow blue magenta cyan white - default".split()


@TOPIC.builtin("print_message(+Kind:nonvar, +Message)")
def print_message(machine: Machine, kind: Term, message: Term) -> bool:
    """Prints an error term or `format(Text, Arguments)` on standard error, unless Kind is `silent`.

    The program's `prolog:message//1` may word a message, and its `message_hook/3` may take it over.
    """
    name = kind.name if isinstance(kind, Atom) else "silent"
    lines = Var()
    if _calls(machine, "prolog", compound("message", message, lines, NIL)):
        text = lines_text(machine, lines)
    else:
        text = _message_text(machine, message)
        machine.unify(lines, make_list([compound("-", atom("~w"), make_list([text]))]))
    if _calls(machine, "user", compound("message_hook", message, kind, lines)) or name == "silent":
        return True
    if name in ("error", "warning"):
        machine.runtime.report(name, text)
    else:
        machine.streams.user_output.flush()
        machine.streams.user_error.write(f"% {text}\n")
    return True


def _calls(machine: Machine, name: str, hook: Struct) -> bool:
    module = machine.database.modules.get(atom(name))
    return module is not None and hook.functor in module.predicates and machine.once(module.qualify(hook))


def _message_text(machine: Machine, message: Term) -> str:
    if isinstance(message, Struct) and message.functor is ERROR:
        return describe(machine, PrologError(message))
    if isinstance(message, Struct) and message.functor is functor("format", 2):
        return format_text(machine, message.first, message.second)
    return show(machine, message)


@TOPIC.builtin("ansi_format(+Style, +Template, :Arguments)")
def ansi_format(machine: Machine, style: Term, template: Term, arguments: Term) -> bool:
    """As format/2, in a Style such as `[bold, fg(red)]` on a terminal, unless NO_COLOR is set."""
    from clpfd.explain.lines import painted, wants_colour

    codes = ";".join([_style_code(item) for item in declared_items(style)])
    output = machine.streams.output
    is_terminal = output is machine.streams.user_output and output.file is None and wants_colour()
    if not (codes and is_terminal):
        return format_to_output(machine, template, arguments)
    output.write(painted(format_text(machine, template, arguments), codes, True))
    return True


def _style_code(style: Term) -> str:
    if isinstance(style, Atom):  # any other names a class of a colour theme, and we have no themes
        return str(_STYLES.get(style.name, 0))
    layer = compound_arg(style)
    name, values = layer.functor.name.name, [deref(value) for value in layer.args()]
    colour = values[0].name if len(values) == 1 and isinstance(values[0], Atom) else ""
    if name in _LAYERS and colour in _COLOURS:
        return str(_LAYERS[name] + _COLOURS.index(colour))
    if name in ("fg", "bg") and re.fullmatch("#[0-9a-fA-F]{6}", colour):
        values = [*bytes.fromhex(colour[1:])]
    if (
        name in ("fg", "bg", "fg8", "bg8")
        and len(values) in (1, 3)
        and all(isinstance(v, int) for v in values)
    ):
        return ";".join([str(n) for n in [_LAYERS[name[:2]] + 8, 5 if len(values) == 1 else 2, *values]])
    raise domain_error("ansi_style", style)
