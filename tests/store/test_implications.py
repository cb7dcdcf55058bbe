"""What constraints imply together: one function is one variable, and a ring with no slack is equations."""

import operator
import random
from itertools import product

import pytest

SAME = "same(A, B) :- fd_root(A, R), fd_root(B, S), R == S, \\+ A #\\= B."
DOMAINS = ["true", "[X,Y,Z,W] ins -9..9", "[X,Y,Z,W] ins 0..1000000"]


@pytest.mark.parametrize("domains", DOMAINS)
@pytest.mark.parametrize(
    "goal",
    [
        "A #= X*Y, B #= Y*X",
        "A #= X*Y, B #= Z*W, X = W, Y = Z",
        "A #= X*Y, B #= Z*Y, Z+1 #= W, W-1 #= X",
        "A #= X*Y, B #= X^2, X = Y",
        "A #= X*Y*Z, B #= Z*Y*X",
        "A #= (X+Y)*Z, B #= Z*(Y+X)",
        "A #= abs(X-Y), B #= abs(Y-X)",
        "A #= (X-Y)^2, B #= (Y-X)^2",
        "A #= max(X,Y), B #= max(Y,X)",
        "A #= X mod Y, B #= X mod Z, Y = Z",
        "A #= X // Y, B #= X // Y",
        "A #= X xor Y, B #= Y xor X",
        "A #= Y mod 7, B #= Y mod Z, Z = 7",
        "A #<==> X #< Y, B #<==> Y #> X",
        "A #<==> X+Y #= Z, C #<==> Z #\\= Y+X, B #= 1-C",
        "A #<==> X #< Y, C #<==> X #>= Y, B #= 1-C",
        "A #<==> X in 1..3, B #<==> Y in 1..3, X = Y",
        "A #<==> (X #\\/ Y), B #<==> (Y #\\/ X)",
        "element(W, [X,Y,Z], A), element(W, [X,Y,Z], B)",
        "nvalue(A, [X,Y,Z]), nvalue(B, [Z,X,Y])",
        "X #=< Y+2, Y+2 #=< X, A = X, B #= Y+2",
        "X #=< Y, Y #=< Z, Z #=< X, A = X, B = Z",
        "X #< Y, Z #=< X+2, Y #< Z, A #= X+1, B = Y",
        "2*X #=< Y, Y #=< Z, Z #=< 2*X, A = Y, B = Z",
        "X #=< Y, Y #=< Z, Z #=< W, W = X, A = X, B = Z",
        "X+Y #=< Z, Z #=< W, W #=< X+Y, A = Z, B = W",
        "X+Y #=< 3, Z #=< Y, X+Z #>= 3, A = Y, B = Z",
        "X+W #=< Y, Y #=< X, W = 0, A = X, B = Y",
        "X+Y #=< W, W #=< Z, Z #= X+Y, A = Z, B = W",
    ],
)
def test_two_variables_become_one(run, domains, goal):
    assert run(f"{domains}, {goal}, (same(A, B) -> write(one) ; write(two))", SAME) == "one"


@pytest.mark.parametrize(
    "goal",
    [
        "A #= X mod Y, B #= Y mod X",
        "A #= X^3, Y #= -X, B #= Y^3",
        "A #<==> X #< Y, B #<==> X #=< Y",
        "A #<==> (X #==> Y), B #<==> (Y #==> X)",
        "A #=< B+1, B #=< A",
        "X = Y, (A #= X*Z, fail ; B #= Y*Z), A #> 0",
        "(A #= X*Y, B #= Z*Y, X = Z, fail ; A #= X*Y, B #= Z*Y)",
    ],
)
def test_others_stay_two(run, goal):
    assert run(f"{goal}, (A #\\= B -> write(two) ; write(one))") == "two"


@pytest.mark.parametrize("domains", DOMAINS)
@pytest.mark.parametrize(
    "goal",
    [
        "X+Y #= Z, X+Y #\\= Z",
        "X+Y #\\= Z, Z-X #= Y",
        "2*X+2*Y #= 2*Z+2, X+Y #\\= Z+1",
        "X+Y #= Z, X+Y #\\= W, W = Z",
        "X+Y #= Z, X+Y+W #\\= Z, W = 0",
        "X+Y #=< Z, X+Y #\\= Z, X+Y #>= Z",
        "S #= X+Y, S+W #= Z, X+Y+W #\\= Z",
        "X*Y #= Z, Y*X #\\= Z",
        "X*Y #> Z, Y*X #< Z",
        "X #=< Y, Y #=< Z, Z #=< X, all_different([X,Z])",
    ],
)
def test_a_contradiction_needs_no_search(run, domains, goal):
    assert run(f"({domains}, {goal} -> write(pending) ; write(refuted))") == "refuted"


@pytest.mark.parametrize("domain", ["inf..sup", "1..9"])
def test_a_long_ring_collapses_in_any_order(run, domain):
    links = [f"V{i} #=< V{(i + 1) % 200}" for i in range(200)]
    random.Random(1).shuffle(links)
    everything = ",".join(f"V{i}" for i in range(200))
    goal = f"L = [{everything}], L ins {domain}, {', '.join(links)}, maplist(fd_root, L, Rs), sort(Rs, Roots)"
    assert run(f"{goal}, length(Roots, N), write(N)") == "1"


def test_one_sum_is_one_variable_among_more_equations_than_are_solved_together(run):
    program = SAME + "\nsums([_]).\nsums([X,Y|T]) :- _ #= X+Y, sums([Y|T])."
    goal = "length(L, 150), sums(L), L = [X,Y|_], A #= X+Y, B #= Y+X, (same(A, B) -> write(one) ; true)"
    assert run(goal, program) == "one"


@pytest.mark.parametrize(
    ("goal", "line"),
    [
        (
            "A #= X*Y, B #= Y*X",
            "combine B #= A (one function has the same arguments in A #= X*Y and B #= Y*X)",
        ),
        (
            "X #=< Y+2, Y+2 #=< X",
            "combine Y #= X-2 (there is no slack in the ring of X #=< Y+2 and Y+2 #=< X)",
        ),
        ("X+Y #= Z, X+Y #\\= Z", "fail X+Y #= Z and X+Y #\\= Z cannot both hold"),
    ],
)
def test_each_is_narrated(clpfd, goal, line):
    assert line in " ".join(clpfd("-e", f"explain(({goal}))").stdout.split())


@pytest.mark.parametrize(
    "goal",
    [
        "[X,Y] ins 1..9, A #= X mod 3, B #= Y mod 3, X = Y",
        "X in 1..9, Y in 2..20, A #= X*X, B #= Y*Y, X #= Y",
        "X in 1..9, A #= X mod 3, B #= Y mod 3, Y = X",
        "element(X, [5,2,5,7], A), element(Y, [5,2,5,7], B), X = Y",
        "[X,Y,Z] ins 1..9, A #= X mod 3, _ #= Y mod 3, B #= Z mod 3, X = Y, Y = Z",
    ],
)
def test_equal_tables_of_one_root_become_one_variable(clpfd, run, goal):
    lines = [line.rstrip(",.") for line in clpfd("-e", goal).stdout.splitlines()]
    assert "B #= A" in lines or "A #= B" in lines
    assert "one function has the same arguments" in " ".join(clpfd("-e", f"explain(({goal}))").stdout.split())
    solutions = f"findall(X-A-B, ({goal}, label([X])), All), print(All)"
    assert run(solutions) == run(f"set_prolog_flag(elimination, false), {solutions}")


def test_merged_tables_come_apart_on_backtracking(run):
    goal = "[X,Y] ins 1..9, A #= X mod 3, B #= Y mod 3, (X = Y, fail ; X = 4, Y = 5), write(A-B)"
    assert run(goal) == "1-2"


def test_an_answer_shows_the_function_of_merged_tables_once(clpfd):
    assert clpfd("-e", "[X,Y] ins 1..9, A #= X mod 3, B #= Y mod 3, X = Y").stdout.count("mod") == 1


def test_sums_on_a_sliding_window_leave_one_equation(run):
    program = """
        windows([A,B,C,D|Vs]) :- !, A+B+C+D #= 20, windows([B,C,D|Vs]).
        windows(_).
    """
    goal = "length(L, 2000), L ins 0..9, windows(L), maplist(fd_root, L, Roots), sort(Roots, Left)"
    assert run(f"{goal}, length(Left, N), print(N)", program) == "4"


def test_sums_that_differ_in_few_terms_keep_their_solutions(run):
    rng = random.Random(11)
    for _ in range(150):
        rows = [[rng.choice([-2, -1, 1, 1, 3]) for _ in range(3)] + [0, 0]]
        for _ in range(2):
            rows.append([sign * c for sign in [rng.choice([-1, 1])] for c in rows[-1]])
            for place in rng.sample(range(5), rng.randint(0, 3)):
                rows[-1][place] = rng.randint(-2, 2)
        planted = [rng.randrange(3) for _ in range(5)]
        totals = [sum(map(operator.mul, row, planted)) + (rng.random() < 0.1) for row in rows]
        sums = ", ".join(f"scalar_product({row}, Vs, #=, {n})" for row, n in zip(rows, totals, strict=True))
        points = map(list, product(range(3), repeat=5))
        wanted = [point for point in points if [sum(map(operator.mul, row, point)) for row in rows] == totals]
        found = run(f"length(Vs, 5), Vs ins 0..2, findall(Vs, ({sums}, label(Vs)), All), print(All)")
        assert found == str(wanted).replace(" ", ""), sums
