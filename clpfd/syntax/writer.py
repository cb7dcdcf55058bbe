"""Writes terms as SWI-Prolog does. What it writes with `quoted` reads back as the same term."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from clpfd.syntax.characters import is_alphanumeric, is_symbol
from clpfd.syntax.dicts import DICT, DOT, pairs_of, takes_dot
from clpfd.syntax.numerals import format_float, format_integer
from clpfd.syntax.operators import Operator, Operators
from clpfd.syntax.quoting import needs_quotes, quote
from clpfd.terms.errors import SLASH
from clpfd.terms.term import COMMA, CONS, CURLY, NIL, Atom, Struct, Term, Var, atom, deref, functor
from clpfd.terms.walks import cycle_entries

NUMBERED_VARIABLE: Final = functor("$VAR", 1)
ARGUMENT_PRIORITY: Final = 999
_DOT: Final = atom(".")  # an operator in SWI-Prolog, so bracketed like one

# Only a term that takes this many steps is searched for cycles, so small ones pay nothing.
_STEPS_BETWEEN_CHECKS: Final = 4096

# What a task writes.
_TERM: Final = 0
_OPERAND: Final = 1  # a term beside an operator
_PUNCTUATION: Final = 2
_INFIX: Final = 3
_LIST_REST: Final = 4


def write_term(
    term: Term,
    operators: Operators,
    *,
    quoted: bool = False,
    ignore_ops: bool = False,
    numbervars: bool = False,
    max_depth: int = 0,
    priority: int = 1200,
    spacing: bool = False,
    names: dict[Var, str] | None = None,
    brace_terms: bool = True,
    poll: Callable[[], None] | None = None,
) -> str:
    """The text of a term. `poll` is called now and then, so that a huge term can be interrupted."""
    term = deref(term)
    if not isinstance(term, Struct):
        return _atomic_text(term, quoted, names)
    writer = _Writer(operators, quoted, ignore_ops, numbervars, max_depth, spacing, names, brace_terms)
    writer.push(_TERM, term, priority, 1)
    if not writer.run():
        entries = [] if max_depth else cycle_entries(term)
        if entries:
            writer.restart_with_cycles(term, entries)
        while not writer.run():
            if poll is not None:
                poll()
    return "".join(writer.pieces)


def atom_text(name: Atom, quoted: bool) -> str:
    text = name.name
    return quote(text, "'") if quoted and name is not NIL and needs_quotes(text) else text


def variable_name(number: int) -> str:
    """A, B ... Z, A1, B1 ..."""
    letter = chr(ord("A") + number % 26)
    return letter if number < 26 else letter + format_integer(number // 26)


def _atomic_text(term: Term, quoted: bool, names: dict[Var, str] | None) -> str:
    if isinstance(term, Atom):
        return atom_text(term, quoted)
    if isinstance(term, int):
        return format_integer(term)
    if isinstance(term, Var):
        name = None if names is None else names.get(term)
        return f"_{term.serial}" if name is None else name
    if isinstance(term, str):
        return quote(term, '"') if quoted else term
    assert isinstance(term, float), "not a term"
    return format_float(term)


def _is_indicator(term: Struct) -> bool:
    return (
        term.functor is SLASH and isinstance(deref(term.first), Atom) and isinstance(deref(term.second), int)
    )


def _would_merge(last: str, first: str) -> bool:
    """Whether two tokens that meet at these characters need a space between them."""
    if is_alphanumeric(last):
        return is_alphanumeric(first) or (first == "'" and last.isdigit())
    if is_symbol(last):
        return is_symbol(first)
    return last == first and last in "'\""


@final
class _Writer:
    def __init__(
        self,
        operators: Operators,
        quoted: bool,
        ignore_ops: bool,
        numbervars: bool,
        max_depth: int,
        spacing: bool,
        names: dict[Var, str] | None,
        brace_terms: bool,
    ) -> None:
        self.operators: Final = operators
        self.quoted: Final = quoted
        self.ignore_ops: Final = ignore_ops
        self.numbervars: Final = numbervars
        self.max_depth: Final = max_depth
        self.is_roomy: Final = operators.dialect == "eclipse" and not ignore_ops  # as in [1, a - b]
        self.gap: Final = " " if spacing or self.is_roomy else ""
        self.comma: Final = "," + self.gap
        self.names: Final = names
        self.brace_terms: Final = brace_terms
        self.pieces: Final[list[str]] = []
        self.tasks: Final[list[tuple[int, Term, int, int]]] = []  # as `push` takes them
        self.labels: Final[dict[Struct, str]] = {}
        self.last = ""  # the last token, if the next one could merge with it
        self.after_prefix = False

    def push(self, kind: int, item: Term, priority: int = 0, depth: int = 0) -> None:
        self.tasks.append((kind, item, priority, depth))

    def run(self) -> bool:
        """Write for a while, and tell whether the term is finished."""
        tasks = self.tasks
        for _ in range(_STEPS_BETWEEN_CHECKS):
            if not tasks:
                return True
            kind, item, priority, depth = tasks.pop()
            if kind == _PUNCTUATION:
                self.punctuation(str(item))
            elif kind == _INFIX:
                if self.token(str(item)):
                    self.punctuation(" ")
            elif kind == _LIST_REST:
                self.list_rest(deref(item), depth)
            else:
                self.term(deref(item), priority, depth, kind == _OPERAND)
        return False

    def restart_with_cycles(self, term: Struct, entries: list[Struct]) -> None:
        """Write `@(Term, Substitutions)` instead, with a name for each subterm that contains itself."""
        self.pieces.clear()
        self.tasks.clear()
        self.after_prefix = False
        self.punctuation("@(")
        self.push(_PUNCTUATION, "])")
        for index in range(len(entries) - 1, -1, -1):
            entry = entries[index]
            label = self.labels[entry] = f"S_{index + 1}"
            self.push(_OPERAND, Struct(entry.functor, entry.first, entry.second, entry.rest), 699)
            self.push(_INFIX, "=")
            self.push(_PUNCTUATION, self.comma + ("" if index else "[") + label)
        self.push(_TERM, term, ARGUMENT_PRIORITY)

    def token(self, text: str) -> bool:
        """Write a token, and tell whether it took a space to keep it apart from the last."""
        if not text:
            return False
        last, first = self.last, text[0]
        spaced = bool(last) and _would_merge(last[-1], first)
        if self.after_prefix:
            self.after_prefix = False
            spaced = spaced or first in "({" or (last == "-" and first.isdigit())
        if spaced:
            self.pieces.append(" ")
        self.pieces.append(text)
        self.last = text
        return spaced

    def punctuation(self, text: str) -> None:
        self.pieces.append(text)
        self.last = ""

    def open(self, opener: str, closer: str) -> None:
        self.token(opener)
        self.last = ""
        self.push(_PUNCTUATION, closer)

    def term(self, term: Term, priority: int, depth: int, is_operand: bool) -> None:
        if 0 < self.max_depth < depth:
            self.token("...")
        elif isinstance(term, Struct):
            label = self.label(term)
            if label is not None:
                self.token(label)
            elif self.ignore_ops or not self.operation(term, priority, depth + 1):
                self.compound(term, depth + 1)
        else:
            is_ambiguous = is_operand and (self.quoted or not self.is_roomy)
            if is_ambiguous and isinstance(term, Atom) and (self.operators.is_operator(term) or term is _DOT):
                self.open("(", ")")
            self.token(_atomic_text(term, self.quoted, self.names))

    def label(self, term: Struct) -> str | None:
        """The variable name that is written in place of this term, if there is one."""
        if self.numbervars and term.functor is NUMBERED_VARIABLE:
            number = deref(term.first)
            if isinstance(number, int):
                return variable_name(number) if number >= 0 else "S_" + format_integer(-number)
            if isinstance(number, Atom) and number.name.isidentifier() and needs_quotes(number.name):
                return number.name
        return self.labels.get(term) if self.labels else None

    def compound(self, term: Struct, depth: int) -> None:
        if term.functor is CONS:
            self.open("[", "]")
            self.list_item(term, depth)
        elif term.functor is CURLY and self.brace_terms:
            self.open("{", "}")
            self.push(_TERM, term.first, 1200, depth)
        elif not self.dict_notation(term, depth):
            self.open(atom_text(term.functor.name, self.quoted) + "(", ")")
            arguments = term.args()
            for index in range(len(arguments) - 1, -1, -1):
                self.push(_TERM, arguments[index], ARGUMENT_PRIORITY, depth)
                if index:
                    self.push(_PUNCTUATION, self.comma)

    def dict_notation(self, term: Struct, depth: int) -> bool:
        """Write the term as Tag{Key:Value} or as Dict.key, if it is one of those."""
        if term.functor is DOT and takes_dot(deref(term.first)) and self.may_follow_dot(deref(term.second)):
            self.push(_TERM, term.second, 0, depth)
            self.push(_PUNCTUATION, ".")
            self.push(_TERM, term.first, 0, depth)
            return True
        pairs = pairs_of(term) if term.functor is DICT else None
        tag = deref(term.first)
        if pairs is None or not self.is_tag(tag):
            return False
        self.push(_PUNCTUATION, "}")
        for index in range(len(pairs) - 1, -1, -1):
            self.push(_TERM, pairs[index].second, ARGUMENT_PRIORITY, depth)
            self.push(_INFIX, ":")
            self.push(_TERM, pairs[index].first, 0, depth)
            if index:
                self.push(_PUNCTUATION, self.comma)
        self.push(_PUNCTUATION, "{")
        if self.quoted and isinstance(tag, Atom) and self.operators.is_operator(tag):
            self.token(quote(tag.name, "'"))  # or else the braces could be read as its operand
        else:
            self.push(_TERM, tag, 0, depth)
        return True

    def is_tag(self, term: Term) -> bool:
        if isinstance(term, Atom):
            is_always_prefix = term in self.operators.prefix and needs_quotes(term.name)
            return term is not NIL and term is not CURLY.name and not is_always_prefix
        return isinstance(term, Var) or (isinstance(term, Struct) and self.label(term) is not None)

    def may_follow_dot(self, term: Term) -> bool:
        """Whether the term's text starts with a name, and the program has not made the dot an operator."""
        if self.operators.is_operator(_DOT):
            return False
        if isinstance(term, Struct):
            return term.functor.name.name[:1].isalpha() and self.operator_of(term) is None
        return isinstance(term, Var) or (isinstance(term, Atom) and term.name[:1].isalpha())

    def list_item(self, cell: Struct, depth: int) -> None:
        self.push(_LIST_REST, cell.second, 0, depth)
        self.push(_TERM, cell.first, ARGUMENT_PRIORITY, depth)

    def list_rest(self, rest: Term, depth: int) -> None:
        if rest is NIL:
            return
        if 0 < self.max_depth <= depth:
            self.punctuation("|...")
        elif isinstance(rest, Struct) and rest.functor is CONS and self.label(rest) is None:
            self.punctuation(self.comma)
            self.list_item(rest, depth + 1)
        else:
            self.punctuation("|")
            self.push(_TERM, rest, ARGUMENT_PRIORITY, depth)

    def operator_of(self, term: Struct) -> Operator | None:
        name, arity = term.functor.name, term.functor.arity
        if arity == 2:
            return self.operators.infix.get(name)
        if arity != 1:
            return None
        return self.operators.prefix.get(name) or self.operators.postfix.get(name)

    def operation(self, term: Struct, priority: int, depth: int) -> bool:
        """Write the term in operator notation, if its name is an operator."""
        operator = self.operator_of(term)
        if operator is None:
            return False
        if operator.priority > priority:
            self.open("(", ")")
        text = atom_text(operator.name, self.quoted)
        if operator.kind.startswith("f"):
            self.token(text)
            self.after_prefix = True
            self.right_operand(term.first, operator, depth)
            return True
        if term.functor.arity == 1:
            self.push(_TERM, operator.name)
        else:
            self.right_operand(term.second, operator, depth)
            if term.functor is COMMA or operator.name.name == "|":
                self.push(_PUNCTUATION, operator.name.name + self.gap)
            elif self.is_roomy and not _is_indicator(term):
                self.push(_PUNCTUATION, f" {text} ")
            else:
                self.push(_INFIX, text)
        self.push(_OPERAND, term.first, operator.left, depth)
        return True

    def right_operand(self, operand: Term, operator: Operator, depth: int) -> None:
        priority = operator.right
        operand = deref(operand)
        if priority == operator.priority and isinstance(operand, Struct):
            inner = self.operator_of(operand)
            if inner is not None and inner.left == priority:
                priority -= 1  # `a #==> b #<== c` is read from the left, so the other way needs brackets
        self.push(_OPERAND, operand, priority, depth)
