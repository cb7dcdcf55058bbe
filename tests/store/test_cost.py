"""Elimination stops where it would cost far more than it saves, and the answers stay right."""

import operator
import random

import pytest

from clpfd.store.budget import CREEP_ALLOWANCE, TABLE_ALLOWANCE, WAVE_ALLOWANCE

CUTS = {"#\\=": operator.ne, "#>=": operator.ge, "#=<": operator.le}
SHOW = "show(V) :- fd_set(V, S), fdset_to_list(S, L), write(L)."

STEPS = """
steps(0, _, X, X) :- !.
steps(N, Step, X, Z) :- call(Step, X, Y), M is N-1, steps(M, Step, Y, Z).
square(X, Y) :- Y #= X*X+1.
scramble(X, Y) :- Y #= (X*X+1) mod 101.
rotate(X, Y) :- Y #= (X+7) mod 1009.
halve(X, Y) :- X #= 2*Y.
same(X, Y) :- Y #= X + X rem X.
is_view(Var, Other) :- fd_root(Var, R), fd_root(Other, S), R == S.
"""


def test_huge_values_get_no_table(run):
    goal = """X in 0..1000, steps(3, square, X, Y), steps(8, square, Y, Z), is_view(Y, X), \\+ is_view(Z, X),
        X = 2, write(Z)"""
    expected = 2
    for _ in range(11):
        expected = expected * expected + 1
    assert run(goal, STEPS) == str(expected)


def test_a_chain_of_tables_ends_with_the_allowance(run):
    count = TABLE_ALLOWANCE // 1000 + 9
    goal = f"""X in 1..1000, steps({count}, rotate, X, Y), square(Y, Z), \\+ is_view(Y, X), \\+ is_view(Z, Y),
        X = 1, write(Y)"""
    assert run(goal, STEPS) == str((1 + 7 * count) % 1009)


def test_a_chain_that_rescales_its_star_starts_another(run):
    assert run("steps(1100, halve, X, Y), \\+ is_view(X, Y), Y = 3, write(X)", STEPS) == str(3 * 2**1100)


@pytest.mark.parametrize("removed", [[5], [5, 96], [0, 1, 100, 7, 94], list(range(3, 90))])
def test_a_large_table_follows_its_root_value_by_value(run, removed):
    goal = f"""X in 0..100, scramble(X, Y), (X #\\= 2, X #\\= 99, fail ; true),
        maplist({{X}}/[V]>>(X #\\= V), {removed}), fd_set(Y, S), fdset_to_list(S, L), write(L)"""
    images = sorted({(x * x + 1) % 101 for x in range(101) if x not in removed})
    assert run(goal, STEPS) == str(images).replace(" ", "")


@pytest.mark.parametrize("expression", ["X*X", "X mod 7", "(X*X+1) mod 101", "X // 3 * 100"])
@pytest.mark.parametrize("size", [40, 300])
def test_a_sparse_table_keeps_exactly_the_supported_values(run, expression, size):
    rng = random.Random(f"{expression} {size}")
    function = eval("lambda X: " + expression.replace("mod", "%"))
    for _ in range(8):
        pairs = [(x, function(x)) for x in range(size)]
        goals, expected = [], []
        while len(pairs) > 1:
            side, (name, test) = rng.randrange(2), rng.choice(list(CUTS.items()))
            value = rng.choice(pairs)[side]
            if kept := [pair for pair in pairs if test(pair[side], value)]:
                pairs = kept
                goals.append(
                    f"(X #> {rng.randrange(size)}, fail ; {'XY'[side]} {name} {value}), show(X), show(Y)"
                )
                expected += [sorted(set(column)) for column in zip(*pairs, strict=True)]
        goal = f"X in 0..{size - 1}, Y #= {expression}, {', '.join(goals)}"
        assert run(goal, SHOW) == "".join(map(str, expected)).replace(" ", "")


def work(run, goal, program=""):
    """What the store does for a goal: its propagations and substitutions."""
    counts = "fd_statistics(propagations, P), fd_statistics(substitutions, S), W is P+S, write(W)"
    return int(run(f"{goal}, {counts}", program))


@pytest.mark.parametrize("step", ["Y in 0..1000, Y #= X // 2", "Y in 0..60, Y #= (X >> 2) \\/ 10"])
def test_a_chain_posted_from_its_end_takes_linear_work(run, step):
    program = f"chain(0, _) :- !.\nchain(N, X) :- M is N-1, chain(M, Y), {step}."
    short, long = (work(run, f"chain({length}, _)", program) for length in (400, 800))
    assert long < 2.5 * short


def test_a_rectangle_passes_a_column_of_others_in_one_run(run):
    program = "box(r(X,2,Y,3), [X,Y]) :- [X,Y] ins 0..200."
    goal = "length(Bs, 100), maplist(box, Bs, Ps), append(Ps, Vs), disjoint2(Bs), once(label(Vs))"
    assert work(run, goal, program) < 10 * 100


def test_eliminations_stop_sending_bounds_down_a_chain(run):
    goal = "steps(200, same, X, Z), X in 0..5, findall(Z, label([X]), Zs), Zs == [1,2,3,4,5]"
    assert work(run, goal, STEPS) < 3 * WAVE_ALLOWANCE


def test_eliminations_do_not_each_restart_a_chase(run):
    members = ",".join(["abs(X)"] * 12)
    posting = f"element(I, [-2813,-983,{members}], X - 45)"
    assert work(run, posting) < 1.5 * work(run, f"set_prolog_flag(elimination, false), {posting}")
    assert run(f"{posting}, X in -1000..1000, findall(I-X, label([I,X]), L), write(L)") == "[2- -938]"


def test_a_chain_stops_widening_its_holes(run):
    program = STEPS + "shrink(X, Y) :- Y #= X // 101 // (10*X)."
    short, long = (work(run, f"steps({length}, shrink, _, _)", program) for length in (50, 100))
    assert long < 2.5 * short


@pytest.mark.parametrize("sign", [1, -1])
def test_a_hole_that_stays_narrow_lets_no_wrong_value_in(run, sign):
    goal = f"""abs(Y) #>= 2^40, Y #= X // 10, abs(Y) #>= 2^50, \\+ X = {sign * 2**45},
        {sign}*X #> 0, M #= {sign}*X, fd_inf(M, Least), write(Least)"""
    assert run(goal) == str(10 * 2**50)


def test_a_huge_value_is_worked_out_after_eliminations_stop(run):
    goal = """E in 20000..20005, P #= 3^E, steps(200, same, X, _), E #= 20000 + B, B #= 1 #<==> X #> 5,
        B in 0..1, X in 0..5, integer(P), R is P mod 1009, write(R)"""
    assert run(goal, STEPS) == str(pow(3, 20000, 1009))


@pytest.mark.parametrize("elimination", ["true", "false"])
def test_a_value_goes_down_a_chain_ahead_of_its_bounds(run, elimination):
    program = STEPS + "grow(X, Y) :- Y #= X + X div 7."
    goal = f"set_prolog_flag(elimination, {elimination}), X in 0..5000, steps(300, grow, X, Y), X = 3, Y == 3"
    assert work(run, goal, program) < 20 * 300


@pytest.mark.parametrize("elimination", ["true", "false"])
def test_bounds_go_down_a_chain_of_sums_and_functions_once(run, elimination):
    program = STEPS + "double(X, Y) :- Y #> X + abs(X)."
    goal = f"set_prolog_flag(elimination, {elimination}), steps(900, double, X, Y), X #>= 0"
    assert work(run, f"{goal}, fd_inf(Y, Least), Least =:= 2^900 - 1", program) < 30 * 900


def test_joins_end_with_their_allowance(run):
    program = """
    sums(_, [_, _]).
    sums(Rows, [X,Y,Z|T]) :- tuples_in([[X,Y,Z]], Rows), sums(Rows, [Y,Z|T]).
    shifted(K, Rows) :- findall([X,Y,Z], (between(0, 9, X), between(0, 9, Y), Z is (X+Y+K) mod 10), Rows).
    clash(Vs) :- Vs = [_,_,_], shifted(0, R), shifted(1, S), tuples_in([Vs], R), tuples_in([Vs], S).
    """
    goal = """\\+ clash(_), shifted(0, Rows), length(L, 300), sums(Rows, L), clash(Vs), \\+ label(Vs),
        L = [1,1|_], last(L, Last), write(Last)"""
    a, b = 1, 1
    for _ in range(298):
        a, b = b, (a + b) % 10
    assert run(goal, program) == str(b)


def test_endless_chases_share_one_allowance(run):
    program = """
    holes(X) :- X rem -X #= X.
    vast(X) :- [X,Y] ins 0..1000000000000, max(X,Y) #> X, max(X,Y) #> Y.
    """
    refuted = "\\+ ([X,Y] ins 0..1000000000000, X // 2 #= Y, X #< 2*Y)"
    goal = f"length(L, 20), maplist(holes, L), length(M, 20), maplist(vast, M), {refuted}"
    assert work(run, goal, program) < 2 * CREEP_ALLOWANCE


@pytest.mark.parametrize("order", ["L = M", "reverse(L, M)"])
def test_bounds_that_converge_are_never_stopped(run, order):
    goal = f"length(L, 400), chain(L, #<), {order}, M ins 0..sup, last(L, Last), fd_inf(Last, I), write(I)"
    assert run(goal) == "399"


def test_a_huge_power_is_not_worked_out_before_its_equation_fails(run):
    goal = "set_prolog_flag(elimination, false), X #= X^X - 1, (X = 4611686018427387904 -> true ; write(no))"
    assert run(goal) == "no"


@pytest.mark.parametrize("elimination", ["true", "false"])
@pytest.mark.parametrize("huge", ["3^Y", "1 << Y"])
@pytest.mark.parametrize("binding", ["B = 1", "indomain(B)"])
def test_a_huge_value_waits_for_the_other_constraints(run, elimination, huge, binding):
    def outcome(others):
        return run(f"""set_prolog_flag(elimination, {elimination}), B in 0..1, Y #= 2^62 + B, Z #= {huge},
            [P,Q,R] ins 0..2, {others},
            catch(({binding} -> write(Z) ; write(no)), error(E, _), write(E))""")

    assert outcome("all_distinct([P,Q,R]), maplist(#\\=(B), [P,Q,R])") == "no"
    assert outcome("true") == "resource_error(memory)"


@pytest.mark.parametrize("elimination", ["true", "false"])
@pytest.mark.parametrize(
    ("binding", "exponent"), [("Y = 20001", 20001), ("labeling([down], [Y])", 90000), ("Y #< 20001", 20000)]
)
def test_a_huge_value_is_worked_out_in_the_end(run, elimination, binding, exponent):
    goal = f"""set_prolog_flag(elimination, {elimination}), Y in 20000..90000, Z #= 3^Y mod 1009, {binding},
        write(Z)"""
    assert run(goal) == str(pow(3, exponent, 1009))


def test_the_allowance_is_for_all_the_tables_of_a_query(run):
    goal = f"""forall(between(1, {TABLE_ALLOWANCE // 1000 + 9}, _), (V in 1..1000, square(V, _))),
        X in 1..1000, square(X, Y), \\+ is_view(Y, X), X #< 9, is_view(Y, X), X = 3, write(Y)"""
    assert run(goal, STEPS) == "10"


@pytest.mark.parametrize("constraint", ["element(I, [A, B], Z), I = 1", "element(_, [A, B], Z)"])
def test_a_long_stride_is_not_listed_for_an_equal_variable(run, constraint):
    goal = f"""X in 1..3000, A #= 50*X, B #= 70*X, Z in 0..900000,
        set_prolog_flag(elimination, false), {constraint}, fd_dom(Z, _.._),
        X = 4, once(label([Z])), write(Z)"""
    assert run(goal) == "200"


def test_element_drops_a_member_that_is_its_value_shifted(run):
    goal = """Y #= X - 1000, Y #>= -5000, A in -4000 \\/ -3990 \\/ -3980, element(I, [X, A], Y),
        fd_statistics(propagations, N), N < 50, findall(I-Y, label([Y]), L), write(L)"""
    assert run(goal) == "[2- -4000,2- -3990,2- -3980]"


@pytest.mark.parametrize(
    ("constraint", "last"),
    [("A #= Z // 3", 600), ("A #= Z div 3", 600), ("nvalue(1, [A, Z])", 200), ("Z #= sign(A - 190)", 1)],
)
def test_functions_and_counts_of_a_long_stride(run, constraint, last):
    goal = f"""X in 1..3000, A #= 50*X, Z in 0..900000, {constraint}, fd_dom(Z, _.._),
        X = 4, once(label([Z])), write(Z)"""
    assert run(goal) == str(last)
