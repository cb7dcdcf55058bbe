"""Flags, declarations and notations mean what they do in SWI-Prolog, or are refused."""

import io

import pytest

from clpfd import Prolog
from clpfd.arithmetic.small_integers import HALF, LIMIT, NOT_SMALL
from clpfd.builtins import new_machine
from clpfd.program.loader import consult_text, sources_of

MUTATED = "row([0,0,0,0])."


def asked(goal, program=""):
    """What a goal prints as a typed query."""
    printed = io.StringIO()
    prolog = Prolog(output=printed)
    prolog.consult_text(program)
    assert prolog.query_once(goal) is not None
    return printed.getvalue()


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.pl").write_text(text, "utf-8")

    return write


@pytest.mark.parametrize(
    "goal",
    [
        "row(A), row(B), nb_setarg(1, A, x), row(C), print(B-C)",
        "row(A), row(B), maplist(setarg(1), [A], [x]), row(C), print(B-C)",
        "atom_concat(nb_set, arg, Name), row(A), call(Name, 1, A, x), row(B), row(C), print(B-C)",
    ],
)
def test_changing_a_constant_list_changes_no_other_call(run, goal):
    assert run("p", f"{MUTATED}\np :- {goal}.") == asked(goal, MUTATED) == "[0,0,0,0]-[0,0,0,0]"


@pytest.mark.parametrize(
    "goal",
    [
        "tree(A), tree(B), arg(1, A, Inner), nb_setarg(1, Inner, x), tree(C), print(B-C)",
        "atom_concat(nb_set, arg, Name), tree(A), arg(1, A, Inner), call(Name, 1, Inner, x),"
        " tree(B), tree(C), print(B-C)",
        "tree(A), tree(B), tree(C), atom_concat(set, arg, Name), call(Name, 1, A, x), print(B-C)",
        "length(L, 50), maplist(tree, L), append(_, [A, B, C], L), atom_concat(set, arg, Name),"
        " arg(1, A, Inner), catch(call(Name, 1, Inner, x), error(E, _), true),"
        " E = permission_error(modify, shared_term, t(0, 0)), duplicate_term(A, D), call(Name, 1, D, x),"
        " tree(New), call(Name, 1, New, x), print(B-C)",
    ],
)
def test_changing_a_ground_term_changes_no_other_call(run, goal):
    program = f"tree(T) :- T = t(t(0, 0), t(0, 0)).\np :- {goal}."
    assert run("p", program) == "t(t(0,0),t(0,0))-t(t(0,0),t(0,0))"


@pytest.mark.parametrize(
    ("make", "change", "size"),
    [
        ("ht_new(T), ht_put(T, a, 1)", "ht_put(C, b, 2)", "ht_size(B, N)"),
        ("empty_nb_set(T), add_nb_set(a, T)", "add_nb_set(b, C)", "size_nb_set(B, N)"),
        ("empty_nb_set(T), add_nb_set(f(a, b), T)", "add_nb_set(b, C)", "size_nb_set(B, N)"),
        ("T = point{n:1, other:f(2)}", "b_set_dict(n, C, 2)", "get_dict(n, B, N)"),
    ],
)
def test_each_call_gets_its_own_copy_of_what_the_library_changes(run, make, change, size):
    goal = f"{make}, assertz(kept(in(T))), kept(_), kept(in(B)), kept(in(C)), {change}, {size}, print(N)"
    assert run(goal) == "1"


def test_sorting_in_place_changes_no_other_call(run):
    program = ":- expects_dialect(gnu).\nrow(L) :- L = [4,3,1,2].\np :- row(A), row(B), sort(A), print(A-B)."
    assert run("p", program) == "[1,2,3,4]-[4,3,1,2]"


def test_a_unification_that_opens_a_body_is_no_key(run):
    program = (
        "p(X, R) :- X = f(R).\np(X, R) :- X = 1, R = one.\np(g(_), g).\np(2, two).\np(X, R) :- h(R) = X."
    )
    goal = "forall((between(1, 3, _), member(X, [f(a), g(b), h(c), 1, 2, 3]), p(X, R)), write(R))"
    assert run(goal, program) == "agconetwo" * 3


@pytest.mark.parametrize("number", [NOT_SMALL, LIMIT - HALF, -LIMIT, 1023, 1024])
def test_numbers_at_the_edges_of_machine_arithmetic(run, number):
    program = f"""kind({number}, edge) :- !.
        kind(_, other).
        step(X, K, S) :- Y is X + 1, Z is Y - 1, Z =:= X, Y > Z, kind(Z, K), S is Y + Z."""
    goal = f"forall((between(1, 2, _), between(-1, 1, D), X is {number} + D, step(X, K, S)), print([K, S]))"
    rows = [f"[{'other' if gap else 'edge'},{2 * (number + gap) + 1}]" for gap in (-1, 0, 1)]
    assert run(goal, program) == "".join(rows) * 2


def test_a_clause_that_cuts_at_once_leaves_the_others_to_calls_that_it_does_not_match(run):
    program = """kind(1, _, one) :- !.
        kind(f(X, X), _, twins) :- !.
        kind(g(X), X, echo) :- !.
        kind(h(_), _, _) :- !, fail.
        kind(_, _, other)."""
    calls = "[1-a, 1.0-a, f(a,a)-a, f(a,b)-a, g(a)-a, g(a)-b, h(a)-a]"
    goal = f"forall((between(1, 3, _), member(X-Y, {calls}), kind(X, Y, K)), format('~w ', [K]))"
    assert run(goal, program) == "one other twins other echo other " * 3


@pytest.mark.parametrize(
    ("step", "expected"),
    [("E-N", -5050), ("N-E", 50), ("-(E+N)", -50), ("max(1*N, E+0)", 100), ("powm(2, E, 7)+N-N", 2)],
)
def test_deep_expressions_of_every_shape(run, step, expected):
    goal = "numlist(1, 100, Ns), foldl(step, Ns, 0, E), X is E, foldl(value, Ns, 0, Y), print(X/Y)"
    program = f"step(N, E, F) :- F = ({step}).\nvalue(N, E, F) :- F is {step}."
    assert run(goal, program).replace(" ", "") == f"{expected}/{expected}"


@pytest.mark.parametrize("odd", [0.5, 2**62 - 3000, 2**70, -1388])
def test_a_long_sum_may_leave_the_small_integers_midway(run, odd):
    terms = [*range(1, 51), odd, *range(51, 101)]
    goal = f"foldl([N, E, E+N]>>true, {terms}, 0, Sum), X is Sum, print(X)"
    assert run(goal) == str(sum(terms))


def test_tabled_answers_differ_by_type_and_calls_by_shape(run):
    program = """:- table v/1, w/1.
        v(X) :- member(X, [1, 1.0, a, "a", f(1), 1, _, _, a]).
        w(_) :- write(ran)."""
    calls = "w(f(g(1, X), X, h(Y))), w(f(g(1, X), Y, h(Y)))"
    forget = "abolish_table_subgoals(w(f(g(1, a), b, _)))"
    goal = f"aggregate_all(count, v(_), N), print(N), {calls}, {forget}, {calls}"
    assert run(goal, program) == "6ranranran"


@pytest.mark.parametrize(
    "goal", ["X = f(X)", "f(X, Y) = f(g(Y), g(X))", "same(X, [a|X])", "wrap(X, X)", "cons(X, X)", "body(_)"]
)
def test_the_occurs_check(run, goal):
    program = "same(X, X).\nwrap(X, f(X)).\ncons(X, [a|X]).\nbody(X) :- X = g(1, 2, X).\n"
    outcome = f"catch(({goal} -> write(yes) ; write(no)), error(occurs_check(_, _), _), write(error))"
    for value, expected in [("false", "yes"), ("true", "no"), ("error", "error")]:
        setting = f"set_prolog_flag(occurs_check, {value})"
        assert run(f"{setting}, \\+ \\+ {outcome}, {outcome}", program) == expected * 2
        assert run(f"\\+ unify_with_occurs_check(Z, f(Z)), {outcome}", f"{program}:- {setting}.") == expected


def test_a_key_that_is_not_a_number_is_found_and_retracted(run):
    goal = """forall(between(1, 20, I), (F is I/3.0, assertz(k(F, I)))), k(1.0, _),
        forall(member(I, [a,b]), (N is nan, assertz(k(N, I)))),
        M is nan, findall(I, k(M, I), Found), retract(k(M, a)),
        findall(I, k(M, I), Left), print(Found-Left)"""
    assert run(goal) == "[a,b]-[b]"


def test_nb_linkarg_makes_no_copy(run):
    assert run("T = f(a), nb_linkarg(1, T, g(X)), X = 1, print(T)") == "f(g(1))"


def test_a_ball_keeps_its_constraints(run):
    program = "raise(X) :- throw(ball(X))."
    goal = "X in 1..5, dif(X, 9), catch(raise(X), ball(Y), true), X \\== Y, fd_dom(Y, D), print(D)"
    assert run(goal, program) == "1..5"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("X = 5, maplist([X,Y]>>(Y is X+1), [1], R)", "[2]"),
        ("maplist([X,Y]>>(Y is X+1), [1], L), X = 5, R = X-L", "5-[2]"),
        ("K = a, findall(L, maplist([K-V,V]>>true, [b-1], L), R)", "[[1]]"),
        ("X = 5, maplist([L,M]>>maplist([X,X]>>true, L, M), [[1]], R)", "[[1]]"),
        ("maplist([X,M]>>maplist([X,X]>>true, [7], M), [1], R)", "[[7]]"),
        ("X = 5, K = 2, call([X,Y]>>(Y is X*K), 3, R)", "6"),
        ("X = 5, ( maplist({X}/[X]>>true, [1]) -> R = local ; R = shared )", "shared"),
        ("X = 5, R = [X]>>f(X)", "[5]>>f(5)"),
    ],
)
def test_a_parameter_is_local_to_its_lambda(run, body, expected):
    assert run("p(R), print(R)", f"p(R) :- {body}.") == expected
    assert asked(f"{body}, print(R)") == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("T = f(A), maplist({T}/[X]>>(T = f(X)), [1]), R = A", "1"),
        ("T = f(A), maplist({T}/[X]>>(A = X), [1]), R = A", "1"),
        ("T = f(_), maplist({T}/[X]>>(_ = X-T), [1,2]), R = T", "f(A)"),
        ("T = (A,B), U = g(C), maplist({U,T}/[X]>>(T-U = (X,X)-g(X)), [1]), R = A+B+C", "1+1+1"),
        ("T = f(_), maplist({T}/[X,Y]>>(Z = X, Y = Z-T), [1,2], R)", "[1-f(A),2-f(A)]"),
        ("T = f(A), G = {T}/[X]>>(T = f(X)), copy_term(G, H), call(H, 1), call(G, 2), R = A", "2"),
        ("T = f(A), A in 1..5, maplist({T}/[X]>>(T = f(Y), Y #\\= X), [1,2]), fd_dom(A, R)", "3..5"),
    ],
)
def test_a_lambda_shares_every_variable_within_what_it_names(run, body, expected):
    show = "numbervars(R, 0, _), print(R)"
    assert run(f"p(R), {show}", f"p(R) :- {body}.") == expected
    assert asked(f"{body}, {show}") == expected


INCREMENTAL = """
    :- dynamic([edge/2], [incremental(true)]).
    :- dynamic (blocked/1, spare/1) as incremental.
    :- table (path/2, open/1) as incremental, fixed/1.
    open(X) :- edge(_, X), \\+ blocked(X).
    path(X, Y) :- edge(X, Y), open(Y).
    path(X, Y) :- path(X, Z), path(Z, Y).
    fixed(X) :- write(ran), edge(a, X).
    edge(a, b).
    show :- findall(Y, path(a, Y), Ys), sort(Ys, Sorted), print(Sorted).
"""


def test_incremental_tables_follow_the_database(run):
    goal = "show, assertz(edge(b, c)), show, assertz(blocked(b)), show, retractall(blocked(_)), show"
    assert run(goal, INCREMENTAL) == "[b][b,c][][b,c]"
    assert run("fixed(_), assertz(edge(a, c)), show, findall(X, fixed(X), L), print(L)", INCREMENTAL) == (
        "ran[b,c][b]"
    )


def test_only_the_tables_that_are_named_are_abolished(run):
    program = ":- table p/2, q/0.\np(X, _) :- write(X).\nq :- write(q).\nall :- p(1.5, _), p(f(2), _), q."
    goal = "all, nl, abolish_table_subgoals(p(f(_), a)), all, nl, abolish_module_tables(other), all"
    goal += ", abolish_module_tables(user), all"
    assert run(goal, program).split() == [
        "1.5f(2)q",
        "f(2)",
        "1.5f(2)q",
    ]


def test_operators_belong_to_their_module(run, files):
    files(
        a=""":- module(a, [t/1, op(700, xfx, out), op(700, xfx, more)]).
            :- op(200, xfy, +), op(700, xfx, own), op(700, xfx, user:everywhere).
            :- use_module(b).
            t([2*3+4, x own y, T]) :- u(T).""",
        b=":- module(b, [u/1]).\n:- op(0, yfx, -).\nu(2*3+4).",
    )
    show = "forall(member(O, [out,more,own,everywhere]), (current_op(_, _, O) -> write(O) ; write(-)))"
    goal = f"t([A, _, B]), write_canonical(A), write_canonical(B), print(1-2+3), {show}"
    assert run(goal, ":- use_module(a).") == "*(2,+(3,4))+(*(2,3),4)1-2+3outmore-everywhere"
    assert run(show, ":- use_module(a, [t/1]).") == "---everywhere"
    assert run(show, ":- use_module(a, [op(_, _, more)]).") == "-more-everywhere"
    assert run(show, ":- use_module(a, except([op(_, _, more)])).") == "out--everywhere"


def test_a_module_finds_users_definition_unless_it_names_the_library(run, files):
    body = "t(R) :- max_list([1,2], R)."
    files(a=f":- module(a, []).\n{body}", b=f":- module(b, []).\n:- use_module(library(lists)).\n{body}")
    program = ":- use_module(a), use_module(b).\nmax_list(_, mine).\nlast(L, got(X)) :- lists:last(L, X)."
    assert run("a:t(A), b:t(B), last([1], C), print([A,B,C])", program) == "[mine,2,got(1)]"


def test_a_style_holds_for_the_files_that_a_file_loads(run, files, capsys):
    files(a="p(X).\nq.\np(1).")
    run("p(_)", ":- no_style_check(single_var), style_check(-discontiguous), require([p/1]).\n:- [a].")
    assert capsys.readouterr().err == ""


def test_a_modules_flag_unknown_is_its_own(run, files):
    files(a=":- module(a, [t/0]).\n:- set_prolog_flag(unknown, fail).\nt :- \\+ nowhere.")
    assert run("t, catch(nowhere, error(E, _), print(E))", ":- use_module(a).").startswith("existence_error")


def test_a_library_predicate_is_imported_under_another_name(run):
    program = ":- use_module(library(lists), [append/3 as app]).\n"
    program += ":- use_module(library(apply), [maplist/2 as all])."
    assert run("app([1], [2], L), all(write, L)", program) == "12"


@pytest.mark.parametrize(
    "goal", ["twice(old(a))", "each(old, a)", "maplist(old, [a])", "limit(1, old(a))", "each([X]>>old(X), a)"]
)
def test_goal_expansion_reaches_the_arguments_of_meta_predicates(run, goal):
    program = """
        :- meta_predicate twice(0), each(1, ?).
        goal_expansion(old(X), write(new(X))).
        twice(G) :- G.
        each(G, X) :- call(G, X).
        old(_) :- write(old).
        p :- """
    assert run("p", f"{program}{goal}.") == "new(a)"


@pytest.mark.parametrize(
    "directive",
    [
        "set_prolog_flag(iso, true)",
        "set_prolog_flag(prefer_rationals, true)",
        "set_prolog_flag(float_overflow, infinity)",
        "create_prolog_flag(f, 1, [access(read_only)]), set_prolog_flag(f, 2)",
        "create_prolog_flag(f, 1, [type(integer)]), set_prolog_flag(f, a)",
        "dynamic(p/1 as unheard_of)",
        "discontiguous(p/1 as incremental)",
        "table(p/1 as max_answers(3))",
        "load_files([], [stream(user_input)])",
        "style_check(-unheard_of)",
        "encoding(ebcdic)",
        "use_module(library(lists), [nowhere/3 as app])",
    ],
)
def test_what_would_have_no_effect_is_refused(directive):
    assert len(consult_text(new_machine(), f":- {directive}.").errors) == 1


def test_tuning_is_accepted_in_silence(run, capsys):
    program = """
        :- set_prolog_flag(optimise, true), set_prolog_flag(stack_limit, 2 000 000 000).
        :- set_prolog_flag(iso, false), encoding(utf8), load_files([], [silent(true)]).
        :- set_prolog_flag(answer_write_options, [max_depth(0)]).
        :- table p/1 as (subsumptive, dynamic).
        :- create_prolog_flag(f, 1, []), create_prolog_flag(f, 2, [keep(true)])."""
    assert run("assertz(p(a)), p(X), current_prolog_flag(f, V), print(X-V)", program) == "a-1"
    assert capsys.readouterr().err == ""


LINES = """
    ?- op(700, xfx, likes).
    ?- dynamic seen/1.
    fill :- assertz(seen(filled)).
    memo(1) :- assertz(seen(asked)).
    a likes b.  flag(up).
    ?- assertz(seen(1)).
    ?- X is 1+1, assertz(seen(X)).
    ?- maplist(assertz, [seen(3)]).
    ?- fill.
    ?- memo(X).
    ?- write(hello), phrase(([a], [b]), _), once(flag(up)).
    ?- set_prolog_flag(elimination, false), X #= 1.
"""


def test_a_plain_load_runs_the_queries_that_are_part_of_the_program(run):
    goal = "findall(X, seen(X), L), current_prolog_flag(elimination, E), print(L-E)"
    assert run(goal, LINES) == "[1,2,3,filled,asked]-true"


def test_a_line_with_an_answer_to_show_still_changes_the_database(run):
    program = "init(N) :- assertz(size(N)).\n?- N = 6, init(N).\n?- N = 7, init(N), size(First)."
    assert run("findall(X, size(X), L), print(L)", program) == "[6,7]"


def test_queries_that_will_be_asked_keep_their_turn():
    machine = new_machine()
    sources_of(machine).will_ask = lambda line: True
    loaded = consult_text(machine, LINES + "?- set_prolog_flag(elimination, true).")
    assert loaded.errors == [] and [query.line for query in loaded.queries] == list(range(7, 15))


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("p/3", "[p(0,1000003,1),p(0,1000003,2),p(1,0,3),p(1,0,4),p(1,0.0,5)]"),
        ("p(_,_,max)", "[p(0,1000003,2),p(1,0,4),p(1,0.0,5)]"),
    ],
)
def test_a_table_keeps_answers_apart_whose_keys_have_one_hash(run, declaration, expected):
    facts = "p(0,1000003,1). p(1,0,3). p(1,0.0,5). p(0,1000003,2). p(1,0,4). p(1,0,3). p(0,1000003,1)."
    goal = "findall(p(A,B,C), p(A,B,C), L), sort(3, @=<, L, Sorted), print(Sorted)"
    assert run(goal, f":- table {declaration}.\n{facts}") == expected
