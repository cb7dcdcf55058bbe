"""Programs in the habits of SWI-Prolog's users print what they print there.

Each output was recorded with SWI-Prolog 9.0.4: swipl -q -g go -t halt NAME.pl > NAME.txt
"""

from pathlib import Path

import pytest

from clpfd import Prolog

RECORDED = sorted((Path(__file__).parent / "programs").glob("*.txt"))


@pytest.mark.parametrize("recorded", RECORDED, ids=lambda path: path.stem)
def test_program_prints_as_recorded(recorded, capsys):
    prolog = Prolog()
    prolog.consult(recorded.with_suffix(".pl"))
    assert next(prolog.query("go"), None) is not None
    assert capsys.readouterr().out == recorded.read_text("utf-8")


def test_library_clpz_brings_its_operator_and_companions(run):
    program = """
        :- use_module(library(clpz)).
        :- use_module(library(reif)).
        :- use_module(library(dcgs)).
        :- use_module(library(format)).
        double(X, Y) :- #Y #= 2 * #X.
    """
    assert run("double(X, 6), phrase(format_('~d!', [X]), Cs), print(Cs)", program) == "['3',!]"
    assert run("findall(P, phrase((..., [b], seq(P)), [a,b,c,b]), Ps), print(Ps)", program) == "[[c,b],[]]"


@pytest.mark.parametrize(
    ("goal", "solutions"),
    [
        ("tfilter(=(a), [a,X], R), member(X, [a,b])", "[[a,a],[a]]"),
        ("tpartition(#<(1), [0,2,X], R, _), member(X, [1,3])", "[[2],[2,3]]"),
        ("memberd_t(X, [a,b,a], R), member(X, [a,b,c])", "[true,true,false]"),
        ("if_((X #= 1 ; X #= 2, dif(X, 3)), R = X, R = no), member(X, [1,2,3])", "[no,2,1]"),
        ("tmember(=(R), [a,b,a])", "[a,b]"),
    ],
)
def test_reified_conditions_give_each_solution_once(run, goal, solutions):
    assert run(f"findall(R, ({goal}), Rs), print(Rs)") == solutions


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        ("test(t) :- true.", "passed"),
        ("test(t) :- fail.", "failed"),
        ("test(t) :- throw(oops).", "failed"),
        ("test(t, fail) :- 1 > 2.", "passed"),
        ("test(t, [nondet, X == 2]) :- member(X, [1,2]).", "failed"),
        ("test(t, true(X =:= 1)) :- member(X, [1,2]).", "passed"),
        ("test(t, all(X == [2,1])) :- member(X, [1,2]).", "failed"),
        ("test(t, set(X == [2,1])) :- member(X, [1,2,1]).", "passed"),
        ("test(t, error(instantiation_error)) :- _ is _ + 1.", "passed"),
        ("test(t, throws(oops)) :- true.", "failed"),
        ("test(t, forall(member(X, [1,2]))) :- X < 2.", "failed"),
        ("test(t, blocked(later)) :- fail.", "passed"),
    ],
)
def test_unit_tests_get_their_verdict(run, test, verdict):
    program = f":- use_module(library(plunit)).\n:- begin_tests(u).\n{test}\n:- end_tests(u).\n"
    assert run("( run_tests -> write(passed) ; write(failed) )", program) == verdict


def test_a_grammar_reads_a_file(run, tmp_path):
    (tmp_path / "numbers").write_text("1,22")
    goal = f"phrase_from_file(sequence(integer, `,`, Ns), '{(tmp_path / 'numbers').as_posix()}'), print(Ns)"
    assert run(goal) == "[1,22]"
