"""Builtins that hand their work on to others."""

import pytest


@pytest.mark.parametrize("search", ["label([A,B])", "indomain(A), indomain(B)"])
def test_a_programs_own_labeling_is_not_called_when_a_search_wakes_a_goal(run, search):
    goal = f"[A,B] ins 0..1, freeze(A, true), findall(A-B, ({search}), Found), print(Found)"

    assert run(goal, "labeling(_, _) :- write(mine).") == "[0-0,0-1,1-0,1-1]"


@pytest.mark.parametrize("message", ['format("~w", [hi])', "format('~w', hi)", "format(`hi`, [])"])
def test_a_message_takes_whatever_format_takes(run, capsys, message):
    run(f"print_message(warning, {message})")

    assert capsys.readouterr().err == "Warning: hi\n"


def test_a_style_check_with_no_argument_is_an_error(run):
    assert run("catch(style_check(f()), error(E, _), print(E))") == "domain_error(style_check,f())"


@pytest.mark.parametrize(
    "goal",
    [
        "\\+ exists_file(Name)",
        "\\+ exists_directory(Name)",
        "\\+ access_file(Name, read)",
        "\\+ exists_source(Name)",
        "expand_file_name(Name, [Name])",
        "catch((consult(Name), fail), error(existence_error(source_sink, Name), _), true)",
    ],
)
def test_a_name_that_no_user_can_have_is_a_missing_file(run, goal):
    run(f"atom_codes(Name, [0'~, 0'a, 0]), {goal}")
