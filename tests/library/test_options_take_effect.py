"""What the library and the command accept takes effect. The expected values are SWI-Prolog 9.0.4's."""

import pytest

from clpfd import Prolog


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("findall(L, predsort([O,_,_]>>member(O, [<,>]), [1,2], L), X)", "[[1,2],[2,1]]"),
        ("T = f(1), nb_linkval(k, T), nb_setarg(1, T, 2), nb_getval(k, X)", "f(2)"),
        (
            "\\+ \\+ (Y in 1..3, nb_setval(k, f(Y))), findall(Z, (nb_getval(k, f(Z)), label([Z])), X)",
            "[1,2,3]",
        ),
        ("Y in 1..3, T = f(0), nb_setarg(1, T, Y), T = f(Z), fd_dom(Z, X)", "1..3"),
        (
            "T = f(0), \\+ \\+ (Y in 1..3, nb_setarg(1, T, Y)), T = f(Z), findall(Z, label([Z]), X)",
            "[1,2,3]",
        ),
        (
            "T = f(0), forall(between(1, 3, I), (Y #> I, dif(Y, 5), nb_setarg(1, T, g(Y)))),"
            " T = f(g(Z)), findall(Z, between(1, 7, Z), X)",
            "[4,6,7]",
        ),
        (
            "T = f(0), \\+ \\+ (freeze(Y, write(a)), nb_setarg(1, T, Y)), (T = f(1), fail ; T = f(2)), X = b",
            "aab",
        ),
        ("freeze(Y, write(a)), nb_setval(k, Y), nb_getval(k, _), nb_current(k, X), X = 1", "a1"),
        (
            "assertz(d(1)), compile_predicates([d/1]), d(1), catch(assertz(d(2)), error(X, _), true)",
            "permission_error(modify,static_procedure,d/1)",
        ),
        (
            "findall(F, absolute_file_name('/a', F, [extensions([x,y]), solutions(all)]), X)",
            "['/a.x','/a.y']",
        ),
    ],
)
def test_it_takes_effect(run, goal, expected):
    assert run(f"{goal}, print(X)") == expected


@pytest.mark.parametrize(
    "goal",
    [
        "absolute_file_name(a, _, [acess(read)])",
        "absolute_file_name(a, _, [file_type(executable)])",
        "use_rendering(table, [heading(a)])",
        "lazy_read_lines(user_input, [as(number)], _, _)",
        "ansi_format([fg(mauve)], a, [])",
    ],
)
def test_it_is_refused(run, goal):
    assert run(f"catch({goal}, error(domain_error(_, _), _), write(refused))") == "refused"


def test_the_hooks_of_messages(run, capsys):
    program = """prolog:message(mine(X)) --> ['mine: ~w'-[X], nl, again].
        message_hook(hooked(X), warning, _) :- write(X)."""
    assert run("print_message(warning, hooked(1)), print_message(error, mine(2))", program) == "1"
    assert capsys.readouterr().err == "Error: mine: 2\nagain\n"


def test_a_style_shows_only_on_a_terminal(run, monkeypatch):
    goal = "ansi_format([bold, fg(red), bg(1,2,3)], '~w', [a])"
    assert run(goal) == "a"
    monkeypatch.setattr("clpfd.explain.lines.wants_colour", lambda: True)
    assert run(f"{goal}, with_output_to(atom(A), {goal}), write(A)") == "\x1b[1;31;48;2;1;2;3ma\x1b[0ma"


@pytest.mark.parametrize(
    "arguments",
    [
        ["-e", "true", "-n", "2", "--all"],
        ["-g", "true", "--all"],
        ["-t", "halt", "-n", "2"],
        ["--html", "model.ecl"],
        ["test", "--json", "--csv", "a", "b"],
        ["test", "--explain", "a", "b"],
    ],
)
def test_an_option_that_would_do_nothing_or_harm_is_refused(clpfd, arguments):
    done = clpfd(*arguments)
    assert (done.returncode, done.stdout) == (2, "") and "--help" in done.stderr


def test_nb_setarg_keeps_constraints_for_a_later_query():
    prolog = Prolog()
    assert prolog.query_once("nb_setval(k, f(0)), nb_getval(k, T), X in 1..3, nb_setarg(1, T, X)") is not None
    assert [answer["Y"] for answer in prolog.query("nb_getval(k, f(Y)), label([Y])")] == [1, 2, 3]


def test_the_constraints_of_a_term_that_is_gone_are_not_posted_again(run):
    loop = "forall(between(1, {}, _), (T = f(0), X in 1..3, nb_setarg(1, T, X)))"
    goal = f"statistics(inferences, A), {loop}, statistics(inferences, B), N is B-A, print(N)"
    assert int(run(goal.format(200))) < 3 * int(run(goal.format(100)))
