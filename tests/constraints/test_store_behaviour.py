"""What the store promises beyond right solutions: early refutation, limits and readable answers."""

import random

import pytest
from harness import output_of

HUGE = "0..1000000000000"


def chain(count, first="V0"):
    names = [first] + [f"V{index}" for index in range(1, count)]
    return [f"{a} #< {b}" for a, b in zip(names, names[1:], strict=False)], names


@pytest.mark.parametrize(
    "goal",
    [
        "X #< Y, Y #< X",
        "X + Y #=< 3, X + Y #>= 5",
        "X + Y + Z #< 10, X + Y + Z #= 10",
        f"[X,Y,Z] ins {HUGE}, X + Y + Z #= 10^12, X + Y + Z #< 10^12",
        "X #> 0, X #< Y, Y #< Z, Z #< X",
        "X + A #=< Y, Y + B #=< X, A #> 0, B #> 0",
        "X #< Y, A in 0..5, Z #< X, Z #= Y + A",
        "X #< Y, Z #< X, Z #= Y + 1",
        f"[X,Y,Z] ins {HUGE}, 2*X #< 3*Y, 3*Y #< Z, Z #< 2*X",
        f"[X,Y] ins {HUGE}, Z #= max(X,Y), Z #< X",
        f"[X,Y] ins {HUGE}, B #<==> X #< Y, C #<==> Y #< X, B + C #= 2",
        "X #=< V, Y + V #=< 2*X, X #< Y",
        "abs(A-B) #=< 3, abs(B-C) #=< 3, abs(C-D) #=< 3, D #> A + 9",
        "Z #< X, Z #= max(X,Y)",
        "Y #< X, Y #= abs(X)",
        "X #> 0, X #< Y, Y #=< X div 3 * 3",
        "X #>= 0, M #> 0, Y #> X, Y #= X mod M",
        "[X,Y] ins 1..sup, Z #< X, Z #= X*Y",
        f"[X,Y,Z] ins {HUGE}, Y #> 0, Z #= X*Y, Z #< X",
        f"[X,Y] ins {HUGE}, X #< Y, Y // 2 * 2 + 1 #< X",
        f"[X,Y] ins {HUGE}, Y #= X >> 1, 2*Y #> X",
        f"[X,Y,Z] ins {HUGE}, Z #= X // Y, Z #> X",
        f"[X,Y,Z] ins {HUGE}, Z #= X rem Y, Z #>= Y",
        f"[X,Y] ins {HUGE}, element(I, [X,Y], V), V #> X, V #> Y, label([I])",
        f"[X,Y] ins {HUGE}, Z in 0..1, 3*X - 3*Y + Z #= 2",
    ],
)
def test_a_cycle_of_inequalities_is_refuted(goal):
    assert output_of(goal) is None


@pytest.mark.parametrize("domain", ["inf..sup", HUGE])
@pytest.mark.parametrize("order", [list, reversed])
def test_a_long_cycle_is_refuted_and_a_slack_one_is_not(domain, order):
    links, names = chain(150)
    posted = f"[{','.join(names)}] ins {domain}, {', '.join(order(links))}"
    assert output_of(f"{posted}, {names[-1]} #=< V0 + 148") is None
    assert output_of(f"{posted}, {names[-1]} #=< V0 + 149") == ""


def test_differences_on_unbounded_variables_fail_exactly_on_a_negative_cycle():
    rng = random.Random(8)
    verdicts = set()
    for _ in range(150):
        edges = [(*rng.sample(range(6), 2), rng.randint(-2, 4)) for _ in range(12)]
        distance = [0] * 6
        for _ in range(6):  # Bellman and Ford
            for a, b, gap in edges:
                distance[a] = min(distance[a], distance[b] + gap)
        is_consistent = all(distance[a] <= distance[b] + gap for a, b, gap in edges)
        goal = ", ".join(f"V{a} #=< V{b} + ({gap})" for a, b, gap in edges)
        assert (output_of(goal) is not None) == is_consistent, goal
        verdicts.add(is_consistent)
    assert verdicts == {True, False}


def test_creeping_stays_pending_until_a_binding_decides_it():
    assert output_of("X #> 1, Y #= X*X, Y #< X, fd_inf(X, Low), \\+ X = Low, write(decided)") == "decided"


def test_holes_do_not_multiply_through_an_unbounded_quotient():
    goal = "X #\\= 0, X div 3 #= X-3, fd_dom(X, D), X in -99..99, findall(X, label([X]), Xs), write([D,Xs])"
    assert output_of(goal) == "[inf.. -1\\/1..sup,[4]]"


def test_creeping_holes_stop_early_and_lose_no_solution():
    goal = "X #\\= 0, abs(X+2) #= X+10, fd_dom(X, D), X = -6, write(D)"
    assert output_of(goal).count("\\/") < 1000


def test_a_binding_lets_gaussian_elimination_find_more():
    assert output_of("X+Y+Z+W #= 10, X+Y+V #= 7, V = 0, W = 1, write(Z)") == "2"


def test_fifty_connected_equations_are_solved():
    equations = [f"V{i} + 2*V{(i + 1) % 50} + V{(i + 7) % 50} + V{(i + 19) % 50} #= 5" for i in range(50)]
    assert output_of(f"{', '.join(equations)}, write(V0-V49)") == "1-1"


def test_an_equation_is_functional_however_it_is_spelt():
    goal = "X*Y + X + Y #= 11, [X,Y] ins 0..20, fd_root(X, R), fd_root(Y, S), R == S, fd_dom(X, D), write(D)"
    assert output_of(goal) == "0..3\\/5\\/11"


@pytest.mark.parametrize(
    ("rows", "then"),
    [
        ([[5, 1, 0], [5, 2, 1], [7, 3, 0], [8, 4, 0]], "true"),
        ([[5, 1, 0], [5, 2, 1], [7, 3, 0], [7, 3, 0]], "true"),
        ([[5, 1, 9], [5, 2, 4], [7, 3, 6]], "true"),  # Kind is a key too, but comes later
        ([[5, 1, 0], [5, 2, 1], [7, 3, 0], [9, 3, 1]], "Price #< 9"),
    ],
)
def test_the_columns_of_a_table_become_views_of_its_key(rows, then):
    goal = f"tuples_in([[Price,Id,Kind]], {rows}), {then}, fd_root(Price, P), fd_root(Kind, K), P-K == Id-Id"
    assert output_of(goal) == ""


def test_columns_with_one_key_are_compared_row_by_row():
    rows = [[1, 4, 5], [2, 8, 7], [3, 5, 5], [4, 6, 9], [5, 8, 5]]
    assert output_of(f"tuples_in([[I,A,B]], {rows}), A #< B, fd_dom(I, D), write(D)") == "1\\/4"


def test_labeling_catches_up_with_what_an_earlier_labeling_fixed():
    goal = "[X,Y,Z] ins 0..9, X+Y+Z #= 9, label([Z]), fd_root(X, R), fd_root(Y, S), R == S, write(Z)"
    assert output_of(goal) == "0"


def test_large_tables_are_composed_and_intersected():
    rows = "findall([A,B], (between(1, 520, A), between(0, 2, K), B is (A*{} + K) mod 520 + 1), {})"
    goal = (
        f"{rows.format(1, 'Near')}, {rows.format(519, 'Far')},"
        "tuples_in([[X,Y]], Near), tuples_in([[Y,Z]], Far),"
        "Z #= 521 - X, findall(X-Y, label([X,Y]), Pairs), length(Pairs, N), write(N)"
    )
    near = {(a, (a + k) % 520 + 1) for a in range(1, 521) for k in range(3)}
    far = {(a, (a * 519 + k) % 520 + 1) for a in range(1, 521) for k in range(3)}
    assert output_of(goal) == str(sum((y, 521 - x) in far for x, y in near))


def test_a_table_too_large_for_bit_sets_is_scanned():
    rows = "findall([A,B], (between(1, 17000, A), B is 3*A), Rows)"
    assert output_of(f"{rows}, tuples_in([[X,Y]], Rows), Y #< 7, fd_dom(X, D), write(D)") == "1..2"


def test_goals_that_wait_run_inside_an_optimisation():
    goal = "X in 1..5, freeze(X, X mod 2 =:= 0), findall(X, labeling([max(X)], [X]), Xs), write(Xs)"
    assert output_of(goal) == "[4,2]"


@pytest.mark.parametrize(
    ("goal", "shown"),
    [
        ("Y #= 2*X+1, X in 0..3", "[y#=2*x+1,x in 0..3]"),
        ("Y #= X*X+X", "[y#=x^2+x]"),
        ("X #< Y, Y in 0..5", "[x#<y,x in inf..4,y in 0..5]"),
        ("X #= 1 #\\/ Y #= 2", "[x#=1#\\/y#=2]"),
        ("X*Y #= 4, X in 1..4", "[x*y#=4,x in 1..2\\/4,y in 1..2\\/4]"),
        ("X #= H+1, H in 0..3, Y = 0", "[x in 1..4]"),
    ],
)
def test_residual_goals(goal, shown):
    assert output_of(f"{goal}, copy_term([X,Y], [x|Rest], Goals), ignore(Rest = [y]), print(Goals)") == shown


def test_a_disjunction_of_values_is_a_domain():
    assert output_of("X #= 1 #\\/ 9 #= X #\\/ X in 4..5, fd_dom(X, D), write(D)") == "1\\/4..5\\/9"


@pytest.mark.parametrize("selection", ["ff", "min", "max"])
def test_selection_in_a_long_list_picks_as_a_full_scan_does(selection, run):
    program = """
        model(Vs) :- numlist(1, 260, Is), maplist(domain, Is, Vs), link(Vs).
        domain(I, V) :- Low is I*7 mod 5, High is Low + 3 + I*I mod 4, V in Low..High.
        link([A,B,C|Vs]) :- !, A #\\= B, A #\\= C, link([B,C|Vs]).
        link(_).
        rank(ff, V, R) :- fd_size(V, R).
        rank(min, V, R) :- fd_inf(V, R).
        rank(max, V, R) :- fd_sup(V, S), R is -S.
        scan(How, All) :-
            include(var, All, Vs),
            (   map_list_to_pairs(rank(How), Vs, Pairs), keysort(Pairs, [_-V|_])
            ->  fd_inf(V, Low), ( V = Low ; V #\\= Low ), scan(How, Vs)
            ;   true
            ).
    """
    native = run(f"model(Vs), labeling([{selection}], Vs), write(Vs)", program)
    assert native == run(f"model(Vs), scan({selection}, Vs), write(Vs)", program)


def test_an_expression_can_be_labeled():
    assert output_of("X in -2..3, findall(Y, (label([X*X+X]), Y #= X*X+X), Ys), write(Ys)") == "[0,2,6,12]"


def test_a_part_of_an_expression_does_not_become_the_root():
    goal = "[X,Y] ins 1..10, X^2 #= Y^2, fd_root(X, R), fd_root(Y, S), R == S, (R == X ; R == Y)"
    assert output_of(goal) == ""


@pytest.mark.parametrize(
    ("term", "goal"),
    [("X+1", "_ #= X"), ("X*X", "all_different([X])"), ("(#\\ X)", "X"), ("(X #/\\ X)", "X")],
)
def test_a_cyclic_expression_is_an_error(term, goal):
    assert (
        output_of(f"X = {term}, catch({goal}, error(type_error(T, _), _), true), write(T)") == "acyclic_term"
    )


def test_functional_tables_on_a_ring_are_joined():
    sums = [[a, b, (a + b) % 4] for a in range(4) for b in range(4)]
    even = [[0, 1, 1], [1, 0, 1], [1, 1, 0], [0, 0, 0]]
    goal = f"tuples_in([[A,1,B], [B,K,C], [C,L,D], [D,M,A]], {sums}), tuples_in([[K,L,M]], {even})"
    assert output_of(goal, elimination=False) == ""
    assert output_of(goal) is None
