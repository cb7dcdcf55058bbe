"""A solution in the user's own variable names, as goals that can be pasted back."""

from __future__ import annotations

from itertools import count, pairwise

from clpfd.fd.attribute_goals import residual_goals
from clpfd.fd.rewriting import rewritten
from clpfd.host.interrupts import INTERRUPTS
from clpfd.machine.machine import Machine
from clpfd.syntax.cycles import variable_counts
from clpfd.syntax.writer import ARGUMENT_PRIORITY, atom_text, variable_name, write_term
from clpfd.terms.order import identical
from clpfd.terms.term import COMMA, Atom, Struct, Term, Var, deref, make_list
from clpfd.terms.walks import cycle_entries, is_cyclic

# Operators from here up (#=, in, #<==> ...) get spaces around them, to this depth.
_RELATION_PRIORITY = 700
_SPACED_DEPTH = 8
_OPERAND_PRIORITY = 699


class Solution:
    """A view of a query's variables. It holds until the machine looks for the next solution."""

    def __init__(self, machine: Machine, variables: dict[str, Var]) -> None:
        self.machine = machine
        self.values = {name: deref(var) for name, var in variables.items()}
        self.goals = residual_goals(machine, make_list(list(self.values.values())))
        # Of several names for one variable the last is used, but `X` rather than `_X`.
        by_preference = sorted(self.values.items(), key=lambda item: not item[0].startswith("_"))
        self.names = {value: name for name, value in by_preference if isinstance(value, Var)}
        candidates = (f"_{variable_name(number)}" for number in count())
        self._fresh_names = (name for name in candidates if name not in variables)
        for var, occurrences in variable_counts(make_list([*self.values.values(), *self.goals])).items():
            if var not in self.names:
                self.names[var] = next(self._fresh_names) if occurrences > 1 else "_"

    def public_values(self) -> dict[str, Term]:
        return {name: value for name, value in self.values.items() if not name.startswith("_")}

    def bindings(self) -> list[str]:
        """`X = Value` for each bound variable, or `X = Y, Y = Value` where several are identical."""
        groups: list[tuple[list[str], str]] = []
        by_text: dict[str, list[list[str]]] = {}
        values = {
            name: value
            for name, value in self.values.items()
            if isinstance(value, Var) or not name.startswith("_")
        }
        loops = self._cut_cycles(values) if is_cyclic(make_list(list(values.values()))) else []
        for name, value in values.items():
            text = self.text(value, _OPERAND_PRIORITY)
            alike = by_text.setdefault(text, [])
            group = next((names for names in alike if identical(values[names[0]], value)), None)
            if group is None:
                alike.append([name])
                groups.append((alike[-1], text))
            else:
                group.append(name)
        return [line for names, text in groups if (line := _chain(names, text))] + loops

    def _cut_cycles(self, values: dict[str, Term]) -> list[str]:
        """Make the values finite, as in `X = f(X)`. Gives the equations of loops that no variable names."""
        holes = {entry: Var() for entry in cycle_entries(make_list(list(values.values())))}
        owners = {id(value): name for name, value in values.items()}

        def cut(part: Term) -> Term:
            part = deref(part)
            return holes.get(part, part) if isinstance(part, Struct) else part

        for entry, hole in holes.items():
            self.names[hole] = owners.get(id(entry)) or next(self._fresh_names)
        for name, value in values.items():
            if isinstance(value, Struct):
                values[name] = rewritten(value, cut)
        return [
            f"{self.names[hole]} = {self.text(rewritten(entry, cut), _OPERAND_PRIORITY)}"
            for entry, hole in holes.items()
            if id(entry) not in owners
        ]

    def residual(self) -> list[str]:
        """The constraints and suspended goals that are still pending."""
        return [self.goal_text(goal) for goal in self.goals]

    def __str__(self) -> str:
        return ",\n".join(self.bindings() + self.residual()) or "true"

    def text(self, term: Term, priority: int = ARGUMENT_PRIORITY) -> str:
        operators = self.machine.operators
        with INTERRUPTS.deferred():
            text = write_term(
                term,
                operators,
                quoted=True,
                spacing=True,
                priority=priority,
                names=self.names,
                poll=self.machine.poll,
            )
        is_operand = priority < ARGUMENT_PRIORITY
        return f"({text})" if is_operand and isinstance(term, Atom) and operators.is_operator(term) else text

    def goal_text(self, goal: Term, priority: int = ARGUMENT_PRIORITY, depth: int = _SPACED_DEPTH) -> str:
        goal = deref(goal)
        if depth and isinstance(goal, Struct) and goal.functor.arity == 2 and goal.functor is not COMMA:
            operator = self.machine.operators.infix.get(goal.functor.name)
            if operator is not None and _RELATION_PRIORITY <= operator.priority <= priority:
                left = self.goal_text(goal.first, operator.left, depth - 1)
                right = self.goal_text(goal.second, operator.right, depth - 1)
                return f"{left} {atom_text(operator.name, True)} {right}"
        return self.text(goal, priority)


def _chain(names: list[str], text: str) -> str:
    """Equations from each name to the next, and from the last to their value, which may be one of them."""
    links = [name for name in names if name != text and not name.startswith("_")] + [text]
    return ", ".join(f"{left} = {right}" for left, right in pairwise(links))
