"""explain/1 and --explain: what they say, that it is true, and that they change no answer."""

import io
import json
import random
import re
import subprocess
import sys
from contextlib import redirect_stdout
from itertools import product

import pytest

from clpfd import Prolog


def told(query, program="", **inputs):
    """The lines that all the solutions of a query print, with single spaces, and the solutions."""
    prolog = Prolog()
    prolog.consult_text(program)
    with redirect_stdout(io.StringIO()) as printed:
        answers = list(prolog.query(query, **inputs))
    text = re.sub(r"\n {16,}(?!\w+  )", " ", printed.getvalue())
    return [" ".join(line.split()) for line in text.splitlines()], answers


def test_substitution_finds_what_propagation_misses():
    assert told(r"explain(([A,B,C,D] ins 1..20, B #= A+2, C #= B+3, D #= A+5, C #\= D))") == (
        [
            "[A, B, C, D] ins 1..20",
            "B #= A+2",
            "eliminate B = A+2 (either could go: both have 0 occurrences)",
            "prune A in 1..18",
            "C #= B+3",
            "substitute C #= B+3 becomes C #= A+2+3",
            "eliminate C = A+5 (C has fewer occurrences: 0, against 1 for A)",
            "prune A in 1..15",
            "D #= A+5",
            "eliminate D = A+5 (D has fewer occurrences: 0, against 2 for A)",
            r"C #\= D",
            r"substitute C #\= D becomes A+5 #\= A+5",
            r"fail A+5 #\= A+5 cannot hold (with A in 1..15)",
        ],
        [],
    )


@pytest.mark.parametrize(
    ("goal", "line"),
    [
        (
            r"X #\= P, X #\= Q, Y #\= R, Y #= X+1",
            "eliminate Y = X+1 (Y has fewer occurrences: 1, against 2 for X)",
        ),
        (
            r"X #\= P, Y #\= Q, Y #\= R, Y #= X+1",
            "eliminate X = Y-1 (X has fewer occurrences: 1, against 2 for Y)",
        ),
        (r"X #\= P, Y #\= Q, Y #\= R, Y #= X+1", r"substitute X #\= P becomes Y-1 #\= P"),
        ("X+Y #< 10, Y #= X+3", "substitute X+Y #< 10 becomes X+(X+3) #< 10 (that is 2*X #=< 6)"),
        ("B #= A+1, C #= A+2, Y #= X+1, A #= X+10", "substitute Y = X+1 becomes Y = A-9"),
        (
            "A+B+C #= 20, B+C+D #= 21",
            "combine D #= A+1 (by Gaussian elimination from A+B+C #= 20 and B+C+D #= 21)",
        ),
        ("Y #= 2*X", "eliminate Y = 2*X (solving for X would need a division)"),
        (
            "X in -1..1, Y #= X*X",
            "eliminate Y = f(X), with f: -1->1, 0->0, 1->1 (Y is a function of X, but not X of Y)",
        ),
        (
            "3*X + 5*Y #= 47",
            "eliminate X = 5*_P+4 "
            "(neither variable is an integer function of the other, so _P is a new root)",
        ),
        ("[X,Y,Z] ins 1..4, X #< Y, Y #< Z", "prune X in 1..2 (by X #< Y)"),
        ("X+Y+Z #= 10, X+Y-Z #= 2", "prune Z = 4 (by X+Y+Z #= 10 and X+Y-Z #= 2)"),
        ("X+Y+Z #= 3, X+Y+Z #= 4", "fail X+Y+Z #= 3 and X+Y+Z #= 4 cannot both hold"),
        ("X in 1..3, X #> 5", "fail X #> 5 cannot hold (with X in 1..3)"),
        ("X in 1..3, X = 5", "fail that is not possible with X in 1..3"),
        ("3 #> 4", "fail 3 #> 4 cannot hold"),
        ("7 in 1..3", "fail 7 in 1..3 cannot hold"),
        ("X #= 1+2", "evaluate X = 3"),
        (r"[X,Y] ins 1..3, maplist(#\=(2), [X,Y])", r"2 #\= Y"),
        ("length(Vs, 2), Vs ins 1..2, chain(Vs, #<)", "prune Vs[1] = 1, Vs[2] = 2"),
        ("X in 0..3, labeling([bisect], [X])", "try X =< 1"),
    ],
)
def test_line(goal, line):
    assert line in told(f"explain(({goal}))")[0]


def test_decisions_name_constraints_that_were_posted_before():
    lines, _ = told(r"[X,Y,Z] ins 1..2, X #\= Y, Y #\= Z, X #\= Z, explain(label([X,Y,Z]))")
    assert [line for line in lines if line.startswith("try")] == ["try X = 1", r"try X \= 1"]
    assert r"prune Y = 2 (by X #\= Y)" in lines
    assert r"fail Y #\= Z cannot hold (with Y = 2, Z = 2)" in lines


def test_head_equations_and_recursive_names():
    program = "sum(0, 0).\nsum(N, N+Rest) :- N #> 0, sum(N-1, Rest).\n"
    lines, answers = told("explain(once(sum(2, S)))", program)
    assert answers[0]["S"] == 3
    assert "match the head sum(N, N+Rest) gives 2+Rest #= S (user:2)" in lines
    assert "match the head sum(N, N+Rest) gives 1+Rest_2 #= Rest (user:2)" in lines


def test_a_clause_lends_its_names_and_lines():
    lines, _ = told("main", "main :-\n  explain((Low in 1..3,\n    High #= 2*Low)).\n")
    assert lines[:2] == ["Low in 1..3 % user:2", "High #= 2*Low % user:3"]


def test_only_the_goal_is_narrated_even_on_backtracking():
    lines, answers = told("explain((X in 1..2, label([X]))), Y #= X+Z, Z in 1..2")
    assert [answer["X"] for answer in answers] == [1, 2]
    assert lines[-1] == "solve X = 2"
    assert not any("Z" in line for line in lines)


def test_an_error_ends_the_narration():
    assert told("catch(explain((X in 1..2, throw(oops))), oops, true), Y #= Z+1")[0] == ["X in 1..2"]


def test_nested_narrations_say_things_once():
    assert told("explain(explain(X in 1..2))")[0] == ["X in 1..2"]


def test_a_long_narration_stops_and_the_goal_goes_on():
    lines, answers = told("explain(aggregate_all(count, (X in 1..3000, label([X])), N))")
    assert answers[0]["N"] == 3000
    assert len(lines) == 2001
    assert lines[-1] == "% The narration stops here, after 2,000 lines. The goal runs on."


def test_huge_terms_are_shortened():
    program = "total([], 0).\ntotal([V|Vs], S) :- total(Vs, T), S = T+V."
    lines, answers = told("length(Vs, 3000), total(Vs, _S), explain((Vs ins 0..1, _S #= 0))", program)
    assert answers[0]["Vs"] == [0] * 3000
    assert max(map(len, lines)) < 400


def test_a_program_may_have_its_own_explain():
    assert told("explain(X), why(Y)", "explain(mine). why(not).")[1][0]["X"] == "mine"


def _model(generator):
    relations = [("#=", "=="), ("#=", "=="), ("#\\=", "!="), ("#<", "<"), ("#=<", "<=")]
    shapes = ["{0}+{n}", "{n}-{0}", "2*{0}", "{0}+{1}", "{0}*{0}", "{0}*{1}", "abs({0}-{n})"]
    model = []
    for _ in range(generator.randint(2, 4)):
        left, *others = generator.sample("ABCD", 3)
        right = generator.choice(shapes).format(*others, n=generator.randint(0, 3))
        model.append([f"{left} {relation} {right}" for relation in generator.choice(relations)])
    return model


@pytest.mark.parametrize("seed", range(40))
def test_what_it_says_is_true_of_every_solution(seed):
    model = _model(random.Random(seed))
    candidates = [dict(zip("ABCD", values, strict=True)) for values in product(range(4), repeat=4)]
    solutions = [c for c in candidates if all(eval(python, {}, c) for _, python in model)]
    goals = ", ".join(prolog for prolog, _ in model)
    lines, answers = told(f"explain(([A,B,C,D] ins 0..3, {goals}, label([A,B,C,D])))")
    assert [{name: answer[name] for name in "ABCD"} for answer in answers] == solutions
    assert sum(line.startswith("solve") for line in lines) == len(solutions)
    for line in lines[: next((n for n, line in enumerate(lines) if line.startswith("label")), None)]:
        claim = line.partition(" (")[0]
        assert not (claim.startswith("fail") and solutions)
        if view := re.fullmatch(r"eliminate (\w) = ([A-D\d+*-]+)", claim):
            assert all(eval(view[2], {}, solution) == solution[view[1]] for solution in solutions)
        for names, domain in re.findall(
            r"((?:[A-D], )*[A-D]) (?:in|=) ([\d.\\/]+)", claim * claim.startswith("prune")
        ):
            spans = [[int(end) for end in part.split("..")] for part in domain.split("\\/")]
            for solution, name in product(solutions, names.split(", ")):
                assert any(span[0] <= solution[name] <= span[-1] for span in spans)


def test_the_option_narrates_directives_and_queries(clpfd):
    run = clpfd(
        "--explain", "p.pl", "-e", "p(Z)", program=":- A #= 2*B, A #> B.\np(X) :-\n  X in 1..3, X #> 2.\n"
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert re.search(r"^A #= 2\*B +% p.pl:1\n    eliminate", run.stdout)
    assert re.search(r"\nZ in 1..3 +% p.pl:3\nZ #> 2\n    prune +Z = 3\nZ = 3.\n$", run.stdout)


def test_the_option_works_with_piped_queries_and_without_elimination(clpfd):
    run = clpfd("--explain", "--no-elim", stdin="X in 1..3, Y #= X+1.\n")
    assert "prune       Y in 2..4" in run.stdout
    assert "eliminate" not in run.stdout


def test_json_stays_json(clpfd):
    run = clpfd("--explain", "--json", "-e", "X in 1..3, X #> 2")
    assert json.loads(run.stdout)["bindings"] == {"X": 3}
    assert "prune" in run.stderr


def test_it_is_not_loaded_until_it_is_used():
    script = (
        "import sys; from clpfd.cli.main import main; main(['-e', 'X #= Y+1']);"
        "print([name for name in sys.modules if name.startswith('clpfd.explain')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("[]\n")


def test_variables_that_become_one_are_told_of():
    assert told("explain((X #= Y, X+Y #= 10))")[0] == [
        "X #= Y",
        "unify X = Y (they are one variable from here on)",
        "X+Y #= 10",
        "substitute X+Y #= 10 becomes X+X #= 10 (X and Y are one variable)",
        "prune X = 5",
    ]


def test_a_hidden_root_that_is_eliminated_keeps_its_name():
    lines, _ = told("explain((X mod 7 #= 3, X mod 5 #= 1))")
    assert "eliminate _P = 5*_P_2+4 (solving for _P_2 would need a division)" in lines
    assert not any("inf..sup" in line for line in lines)


def test_two_tables_on_one_pair_become_one():
    rows = "[1,1], [1,2], [2,1], [2,2]"
    goal = f"tuples_in([[X,Y]], [{rows}, [3,3]]), tuples_in([[X,Y]], [{rows}, [3,1], [1,3]])"
    lines, _ = told(f"explain(({goal}))")
    assert lines[3].startswith("combine tuples_in(") and lines[3].endswith("become one table")
    assert lines[4].startswith("prune X, Y in 1..2")


def test_a_node_that_elimination_refutes_is_told_of():
    lines, answers = told(r"explain((A in 1..2, X in 1..50000, A*X #\= X, A*X #\= 2*X, label([A,X])))")
    assert answers == [] and not any("better" in line for line in lines)
    assert "fail elimination leaves no value for X" in lines
