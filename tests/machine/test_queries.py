"""The query interface, limits, deep terms, and the tracer."""

import gc
from itertools import count

import pytest

from clpfd.builtins import new_machine
from clpfd.machine.query import Query
from clpfd.program.loader import consult_text
from clpfd.program.messages import describe, show
from clpfd.syntax.reader import read_term
from clpfd.terms.errors import Overdue, PrologError
from clpfd.terms.term import Struct, deref, functor


def machine_with(program=""):
    machine = new_machine()
    assert consult_text(machine, program, "program.pl").errors == []
    return machine


def ask(machine, text):
    read = read_term(text, machine.operators)
    return Query(machine, read.term), read.variables


def message(program, text):
    machine = machine_with(program)
    with pytest.raises(PrologError) as raised:
        ask(machine, text)[0].next()
    return describe(machine, raised.value)


def test_queries_interleave():
    machine = machine_with()
    one, first = ask(machine, "X in 1..3, label([X])")
    other, second = ask(machine, "between(7, 9, X)")
    seen = []
    while one.next() and other.next():
        seen.append((deref(first["X"]), deref(second["X"])))
    assert seen == [(1, 7), (2, 8), (3, 9)]


@pytest.mark.parametrize(
    "goal",
    [
        "append([1, 2], [3], _)",
        "second(_, b)",
        "second(a, _)",
        "between(1, 1, _)",
        "catch(true, _, true)",
        "( member(X, [1, 2]) -> true ; X = 3 )",
        "maplist(succ, [1, 2], _)",
        "call_cleanup(true, true)",
        "length(_, 2)",
    ],
)
def test_no_choice_is_left(goal):
    query, _ = ask(machine_with("second(a, b). second(c, d)."), goal)
    assert query.next()
    assert not query.has_more


def test_closing_runs_cleanups_and_undoes_bindings():
    machine = machine_with()
    query, variables = ask(machine, "call_cleanup(member(X, [1, 2]), assertz(cleaned))")
    assert query.next()
    assert query.has_more
    query.close()
    assert deref(variables["X"]) is variables["X"]
    assert not query.next()
    assert ask(machine, "cleaned")[0].next()


def test_the_trail_of_a_deterministic_loop_stays_short():
    program = "loop(0) :- !.  loop(N) :- pick(N, M), loop(M).  pick(N, M) :- M is N - 1, !.  pick(_, 0)."
    query, _ = ask(machine_with(program), "loop(20000)")
    assert query.next()
    assert len(query.machine.trail) < 2000


def test_a_deterministic_loop_drops_its_constraints():
    program = "loop(0) :- !.  loop(N) :- X in 0..9, ( X #> 3 -> true ), X = 5, M is N - 1, loop(M)."
    query, _ = ask(machine_with(program), "loop(3000)")
    assert query.next()
    assert query.machine.store.trail.size < 1000


def test_compacting_the_trail_keeps_what_backtracking_needs(run):
    program = "fill([]).  fill([X|Xs]) :- once(member(X, [a, b])), fill(Xs)."
    goal = "length(L, 3000), ( member(_, [1, 2]), maplist(var, L), fill(L), write(filled), fail ; true )"
    assert run(goal, program) == "filledfilled"


def test_endless_recursion_is_a_catchable_resource_error():
    machine = machine_with("grow(N) :- grow([N, N, N, N, N, N, N, N]), fail.")
    machine.runtime.limits.memory = 8 << 20
    for _ in range(2):
        assert ask(machine, "catch(grow(0), error(resource_error(memory), _), true)")[0].next()
    with pytest.raises(PrologError) as raised:
        ask(machine, "grow(0)")[0].next()
    assert describe(machine, raised.value).startswith(
        "program.pl:1: in grow/1: resource error: out of memory"
    )


@pytest.mark.parametrize("goal", ["length(_, 100000000000)", "_ is 9^9^9^9", "functor(_, f, 100000000000)"])
def test_huge_requests_are_refused(goal):
    assert "--memory-limit" in message("", goal)


def test_the_time_limit_cannot_be_caught():
    machine = machine_with("loop :- catch((repeat, fail), _, true), loop.")
    machine.runtime.limits.set_time_limit(0.05)
    with pytest.raises(Overdue):
        ask(machine, "loop")[0].next()


def test_what_a_goal_built_is_freed_when_it_throws():
    query, _ = ask(machine_with(), "catch(findall(gone(X), (between(1, 50, X) ; throw(x)), _), x, true)")
    gc.collect()
    gc.disable()
    try:
        assert query.next()
        kept = [
            item for item in gc.get_objects() if type(item) is Struct and item.functor is functor("gone", 1)
        ]
    finally:
        gc.enable()
    assert len(kept) < 5


def test_a_frame_that_successive_calls_share_keeps_no_dead_term():
    program = """make(N, Terms) :- findall(gone(X), between(1, N, X), Terms).
        use(_).
        spin :- use(a), spin.
        main(N) :- make(N, Terms), use(Terms), use(N), use(Terms), make(1, _), spin, use(N)."""
    machine = machine_with(program)
    limits, counts = machine.runtime.limits, []
    check, checks = limits.check, count()

    def count_and_check():
        if next(checks) == 25:  # more than can come before it spins, however slow the machine
            gone = functor("gone", 1)
            counts.append(sum(type(item) is Struct and item.functor is gone for item in gc.get_objects()))
            limits.set_time_limit(0.01)
        check()

    limits.check = count_and_check
    with pytest.raises(Overdue):
        ask(machine, "main(50)")[0].next()
    assert counts[-1] < 10


def test_deep_terms(run):
    program = "nest(0, T, T) :- !.  nest(N, T, R) :- M is N - 1, nest(M, T + 1, R)."
    goal = """nest(20000, X, A), copy_term(A, B), A =@= B, A = B, A == B, assertz(kept(A)), kept(C),
              compare(O, A, C), X = 0, V is A, write(O/V)"""
    assert run(goal, ":- set_prolog_flag(head_arithmetic, false).\n" + program) == "(<)/20000"


def test_a_cut_in_a_deeply_nested_body(run):
    branches = " ; ".join(f"X = {number}" + (", !" if number == 150 else "") for number in range(200))
    assert run("findall(X, p(X), L), length(L, N), write(N)", f"p(X) :- {branches}.\np(none).") == "151"


@pytest.mark.parametrize("goal", ["X = X + 1, _ is X", "G = (true, G), G", "X = f(X), assertz(p(X))"])
def test_cyclic_terms_are_errors_where_they_mean_nothing(goal):
    assert "type error" in message("", goal)


def test_an_unknown_predicate_is_named_with_its_line_and_near_matches():
    text = message("colour(red).\nmain :-\n    true,\n    color(_).", "main")
    assert text == "program.pl:4: in main/0: unknown predicate color/1 (did you mean colour/1?)"


def test_an_error_in_the_library_gives_the_line_of_the_caller():
    text = message("main :-\n    maplist(succ, [a], _),\n    nl.", "main")
    assert text == "program.pl:2: succ/2: type error: expected integer, found a"


def test_an_error_from_the_head_rule_names_the_argument_and_the_switches():
    text = message("next(X, X+1).", "next(_, Y), Y = a")
    for part in ("argument 2 of next/2", "arithmetic(next(term, term))", "head_arithmetic", "--iso"):
        assert part in text


def test_the_tracer_hears_source_goals_and_head_equations():
    machine = machine_with("twice(X, 2*X) :-\n    X #> 0,\n    maplist(#>(9), [X]).")
    heard = []

    def tracer(_, step):
        if step.clause is not None:
            heard.append((step.clause.line_of(step.source), step.goal.functor.name.name))

    machine.database.set_tracer(tracer)
    query, variables = ask(machine, "twice(X, 8)")
    assert query.next()
    assert show(machine, variables["X"]) == "4"
    assert heard == [(1, "#="), (2, "#>"), (3, "maplist")]


def test_a_builtin_counts_as_one_step(run):
    goal = "statistics(inferences, A), forall(between(1, 3000, _), atom_length(a, _))"
    assert 3000 <= int(run(goal + ", statistics(inferences, B), N is B-A, write(N)")) <= 30000


@pytest.mark.parametrize("goal", ["maplist(foo, L)", "foldl(foo, L, 0, _)", "include(foo, L, _)"])
def test_an_error_in_a_closure_has_the_line_of_a_last_call(run, goal):
    with pytest.raises(AssertionError, match="^user:1: in p/1: unknown predicate foo/"):
        run("p([1])", f"p(L) :- {goal}.")
