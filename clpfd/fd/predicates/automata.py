"""automaton/3 and automaton/8."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final, final

from clpfd.constraints.globals.automaton import Arc, Automaton
from clpfd.fd.comparisons import EQ, compare
from clpfd.fd.expressions import variable_arg
from clpfd.fd.predicates.arguments import expressions_arg, post_global, variables_arg
from clpfd.fd.predicates.assignments import element
from clpfd.fd.variables import conclude
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.domain import of_values
from clpfd.terms.checks import bound_arg, integer_arg, list_arg
from clpfd.terms.errors import domain_error
from clpfd.terms.term import NIL, Functor, Struct, Term, Var, compound, deref, functor, make_list
from clpfd.terms.variants import identity_key
from clpfd.terms.walks import copy_term, term_variables

TOPIC = Topic("Global constraints", __name__)

SOURCE: Final = functor("source", 1)
SINK: Final = functor("sink", 1)
NODE: Final = functor("node", 1)  # a state that is neither
PLAIN_ARC: Final = functor("arc", 3)
COUNTING_ARC: Final = functor("arc", 4)


@final
class _Description:
    """An automaton with its states numbered from 0. Each list but the first two has an item for each arc."""

    def __init__(self, nodes: Term, arcs: Term, counters: Term) -> None:
        self._numbers: dict[object, int] = {}
        self.sources = self._marked(nodes, SOURCE)
        self.sinks = self._marked(nodes, SINK)
        self.origins: list[int] = []
        self.labels: list[int] = []
        self.targets: list[int] = []
        self.updates: list[Term] = []
        for arc in list_arg(arcs):
            self._add_arc(bound_arg(arc), counters)
        for node in list_arg(nodes):
            if not isinstance(node, Struct) or node.functor not in (SOURCE, SINK, NODE):
                raise domain_error("automaton_node", bound_arg(node), "write source(State) or sink(State)")

    def _number(self, state: Term) -> int:
        return self._numbers.setdefault(identity_key(deref(state)), len(self._numbers))

    def _marked(self, nodes: Term, mark: Functor) -> set[int]:
        return {self._number(n.first) for n in list_arg(nodes) if isinstance(n, Struct) and n.functor is mark}

    def _add_arc(self, arc: Term, counters: Term) -> None:
        if not isinstance(arc, Struct) or (arc.functor is not PLAIN_ARC and arc.functor is not COUNTING_ARC):
            raise domain_error("automaton_arc", arc, "write arc(From, Integer, To)")
        self.origins.append(self._number(arc.arg(0)))
        self.labels.append(integer_arg(arc.arg(1)))
        self.targets.append(self._number(arc.arg(2)))
        self.updates.append(counters if arc.functor is PLAIN_ARC else arc.arg(3))
        if len(list_arg(self.updates[-1])) != len(list_arg(counters)):
            raise domain_error("automaton_arc", arc, "it needs one expression for each counter")


@TOPIC.builtin("automaton(+Vars, +Nodes, +Arcs)")
def automaton(machine: Machine, variables: Term, nodes: Term, arcs: Term) -> bool:
    """Vars are the labels along a path from a source to a sink.

    Nodes is a list of source(State) and sink(State), and Arcs a list of arc(From, Integer, To).

    ?- automaton([1,X], [source(a), sink(a)], [arc(a,0,a), arc(a,1,b), arc(b,2,a)]).
    X = 2.
    """
    word = variables_arg(machine, variables)
    description = _Description(nodes, arcs, NIL)
    by_label: dict[int, list[Arc]] = {}
    labels = of_values(description.labels)
    if not all(machine.store.restrict(var, labels) for var in word):
        return conclude(machine, False)
    for index, label in enumerate(description.labels):
        by_label.setdefault(label, []).append(Arc(description.origins[index], description.targets[index]))
    sources = sum([1 << state for state in description.sources])
    sinks = sum([1 << state for state in description.sinks])
    return post_global(machine, Automaton(machine.store, word, by_label, sources, sinks, [nodes, arcs]))


@TOPIC.builtin("automaton(?Sequence, ?Template, +Vars, +Nodes, +Arcs, +Counters, +Initials, ?Finals)")
def counting_automaton(
    machine: Machine,
    sequence: Term,
    template: Term,
    variables: Term,
    nodes: Term,
    arcs: Term,
    counters: Term,
    initials: Term,
    finals: Term,
) -> bool:
    """As automaton/3, with Counters: variables that start at Initials and end at Finals.

    arc(From, Integer, To, Expressions) gives the counters their next values. The expressions may use
    Counters, and the variables of Template, which stand for the parts of that step's member of Sequence.

    ?- automaton(_, _, [1,0,1], [source(s), sink(s)], [arc(s,0,s), arc(s,1,s,[_C+1])], [_C], [0], [N]).
    N = 2.
    """
    word = expressions_arg(variables)
    if isinstance(sequence, Var) and not machine.unify(sequence, variables):
        return False
    members, values = list_arg(sequence), list_arg(initials)
    if len(members) != len(word) or len(values) != len(list_arg(counters)):
        return False
    if not values:
        return machine.unify(finals, NIL) and automaton(machine, variables, nodes, arcs)
    description = _Description(nodes, arcs, counters)
    state = Var()
    if not _is_among(machine, state, description.sources):
        return False
    choices = [_Choice(description, counter) for counter in range(len(values))]
    # Each step has a variable for the arc that it takes, and all else is a function of that.
    for index, label in enumerate(word):
        arc, target = Var(), Var()
        if not (
            _look_up(machine, arc, description.origins, state)
            and _look_up(machine, arc, description.labels, label)
            and _look_up(machine, arc, description.targets, target)
        ):
            return False
        given = compound("step", members[index], make_list(values))
        state, values = target, [Var() for _ in values]
        for choice, value in zip(choices, values, strict=True):
            if not choice.post(machine, compound("step", template, counters), given, arc, value):
                return False
    return _is_among(machine, state, description.sinks) and machine.unify(finals, make_list(values))


@TOPIC.builtin("$automaton(+Nodes, +Arcs, +Counters, -Sources, -Sinks, -Numbered)")
def numbered_automaton(
    machine: Machine, nodes: Term, arcs: Term, counters: Term, sources: Term, sinks: Term, numbered: Term
) -> bool:
    """For reification. With counters a word must have one path, or they would be no function of it."""
    found = _Description(nodes, arcs, counters)
    choices = set(zip(found.origins, found.labels, strict=True))
    if list_arg(counters) and (len(found.sources) > 1 or len(choices) < len(found.labels)):
        hint = (
            "under a connective, an automaton with counters has one source, and one arc for a state and label"
        )
        raise domain_error("deterministic_automaton", arcs, hint)
    rows = zip(found.origins, found.labels, found.targets, found.updates, strict=True)
    return (
        machine.unify(sources, make_list([*found.sources]))
        and machine.unify(sinks, make_list([*found.sinks]))
        and machine.unify(numbered, make_list([compound("arc", *row) for row in rows]))
    )


def _look_up(machine: Machine, index: Term, column: Sequence[Term], value: Term) -> bool:
    return element(machine, deref(index), make_list(list(column)), deref(value))


def _is_among(machine: Machine, state: Term, states: set[int]) -> bool:
    return conclude(machine, machine.store.restrict(variable_arg(machine, state), of_values(list(states))))


@final
class _Choice:
    """The different expressions for one counter's next value, and which of them each arc has."""

    def __init__(self, description: _Description, counter: int) -> None:
        written = [list_arg(row)[counter] for row in description.updates]
        different = {identity_key(expression): expression for expression in written}
        places = {key: place + 1 for place, key in enumerate(different)}
        self.expressions: Final = make_list(list(different.values()))
        self.places: Final = [places[identity_key(expression)] for expression in written]

    def post(self, machine: Machine, formal: Struct, given: Struct, arc: Term, value: Term) -> bool:
        """`formal` has the template and the counters, and `given` what they stand for at this step."""
        used = term_variables(self.expressions)
        if not any(var in used for var in term_variables(formal.first)):
            formal = compound("step", Var(), formal.second)
        own = term_variables(formal)
        shared = make_list([var for var in used if var not in own])
        expressions, place = Var(), Var()
        copy = copy_term(compound("use", formal, shared, self.expressions))
        if not machine.unify(copy, compound("use", given, shared, expressions)):
            return False
        results: list[Term] = []
        for expression in list_arg(expressions):
            results.append(Var())
            if not compare(machine, EQ, results[-1], expression):
                return False
        return _look_up(machine, arc, self.places, place) and _look_up(machine, place, results, value)
