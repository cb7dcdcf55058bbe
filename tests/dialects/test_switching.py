"""Where a dialect holds and where it does not, and the hints that name one."""

import pytest

from clpfd.builtins import new_machine
from clpfd.program.loader import consult_text

GNU = ":- expects_dialect(gnu).\n"


def messages(program):
    machine, found = new_machine(), []
    machine.runtime.report = lambda kind, text: found.append(text)
    consult_text(machine, program)
    return found


def test_a_dialect_ends_with_its_file(run):
    program = "before(X) :- X #= 3-5.\n" + GNU + 'after(X) :- X #= 3-5.\ntext("a").'
    goal = "before(X), \\+ after(_), Y #= 1-2, text(T), current_prolog_flag(dialect, D),"
    goal += 'print([X,Y,T,"a",D,##(a,b)])'
    assert run(goal, program) == '[-2,-1,[97],"a",swi,##(a,b)]'


def test_changed_operators_come_back_and_the_files_own_stay(run):
    program = ":- expects_dialect(sicstus).\n:- op(200, xfx, do)."
    assert run("current_op(P, _, ..), current_op(Q, _, do), write(P/Q)", program) == "450/200"


def test_a_file_that_a_dialects_file_loads_has_its_own_dialect(run, tmp_path):
    (tmp_path / "plain.pl").write_text('plain(X, "a") :- X #= 3-5.\nnext(N, N+1).')
    program = f"{GNU}:- consult('{(tmp_path / 'plain').as_posix()}').\nlater :- 1 ## 0, \\+ _ #= -1."
    assert run("plain(X, T), later, next(1, 2), print(X/T)", program) == '-2/"a"'


def test_goals_that_are_built_or_asserted_are_in_the_dialect(run):
    program = GNU + "p(X) :- G =.. [#=, X, 6/2], call(G), maplist(#=(_), [4/2]), assertz((q(Y) :- Y #= 8/2))."
    assert run("p(X), q(Y), clause(q(a), Body), write(X/Y/Body)", program) == "3/4/(a#=8/2)"


@pytest.mark.parametrize("dialect", ["gnu", None])
def test_a_programs_own_definition_wins(run, dialect):
    program = GNU + "p(X, Y) :- fd_dom(X, _), nth(Y, _, _).\nfd_dom(own, _).\nnth(too, _, _)."
    assert run("p(X, Y), write(X/Y)", program, dialect=dialect) == "own/too"


def test_a_dialects_file_does_not_import_its_own_predicates(run):
    program = GNU + "p(1).\nsources(L) :- findall(M, predicate_property(p(_), imported_from(M)), L)."
    assert run("sources(L), write(L)", program) == "[]"


def test_a_module_has_the_dialect_of_the_command(run):
    assert run("half(X), write(X)", ":- module(m, [half/1]).\nhalf(X) :- X #= 7/2.", dialect="sicstus") == "3"


def test_a_file_may_opt_out_of_the_commands_dialect(run):
    assert (
        run("p(X), \\+ _ #= -1, write(X)", ":- expects_dialect(swi).\np(X) :- X #= -1.", dialect="gnu")
        == "-1"
    )


@pytest.mark.parametrize("dialect", ["swi", "sicstus", "gnu", "scryer"])
def test_no_dialect_has_the_head_rule(run, dialect):
    assert run("next(1, X), write(X)", f":- expects_dialect({dialect}).\nnext(N, N+1).") == "1+1"
    assert run("next(1, X), write(X)", "next(N, N+1).", dialect=dialect) == "1+1"


SCRYER = [
    ('R = "ab"', "[a,b]"),
    ("X in 1..3, chain(#<, [2, X]), * X #= 7, R = X", "3"),
    ("maplist(\\X^Y^(Y #= X+1), [1,2], R)", "[2,3]"),
    ("maplist(R+\\X^(R #= #X), [4,4])", "4"),
    ("foldl(\\X^A^B^(B = [X|A]), [a,b], [], R)", "[b,a]"),
    ("tfilter(#<(1), [1,2,3], L), tmember_t(#>=(2), L, T), R = L/T", "[2,3]/true"),
    (
        "with_output_to(atom(R), (current_output(S), "
        'phrase_to_stream((seqq(["a","b"]), format_("~d", [1])), S)))',
        "ab1",
    ),
    ('include(\\C^char_type(C, decimal_digit), "a1", R)', "[1]"),
    ("catch(list_si([a|_]), error(R, _), true), integer_si(1), \\+ atom_si(1)", "instantiation_error"),
    ('write_term_to_chars(f("a"), [], Cs), append(Cs, ".", Text), read_from_chars(Text, R)', "f([a])"),
]


@pytest.mark.parametrize(("goal", "expected"), SCRYER)
def test_scryer(run, goal, expected):
    imports = ":- use_module(library(clpz)), use_module(library(lambda)), use_module(library(debug)).\n"
    assert run("p(R), write(R)", f"{imports}p(R) :- {goal}.", dialect="scryer") == expected


HINTS = [
    ("p :- ( foreach(X, [])\n    do write(X) ).", "do is an operator only with --dialect sicstus"),
    ("p(X) :- X #= 1 #<=> 1.", "write #<==>, or use --dialect sicstus or gnu"),
    ("p(X) :- X #=# 1.", "--dialect gnu"),
    ("p :- true, * fail.", "* is a prefix operator only with --dialect scryer"),
    (":- _ #= 4/2.", "--dialect sicstus or gnu"),
    (":- do(foreach(_, []), true).", "--dialect sicstus or eclipse has it"),
    (':- length("ab", _).', "--dialect sicstus or gnu or scryer"),
    (":- expects_dialect(basic).", "swi, sicstus, gnu"),
    (":- lenght(_, _).", "(did you mean length/2?)"),
    (":- alldifferent(_).", "(did you mean all_different/1? --dialect eclipse has it)"),
    (":- labelling(_).", "(did you mean labeling/2?)"),
    ("solve(_).\n:- solve(_, _).", "(did you mean solve/1?)"),
    (":- set_prolog_flag(iso, true).", "clpfd does not have that behaviour"),
    (":- domain([a], 1, 2).", "domain/3: type error"),
    (":- main.", "unknown predicate main/0"),
    (":- abort.", "the program has aborted"),
]


@pytest.mark.parametrize(("program", "hint"), HINTS)
def test_a_slip_gets_its_hint(program, hint):
    [message] = messages(program)
    assert hint in message


@pytest.mark.parametrize("goal", ["foo(_)", "bar(_, _)", "go", "test(_)", "parent(_, _)", "likes(_, _)"])
def test_no_name_is_suggested_by_chance(goal):
    [message] = messages(f":- {goal}.")
    assert "did you mean" not in message


def test_known_libraries_and_a_programs_own_flags_give_no_warning():
    names = "pure_input lazy_lists between samsort timeout avl system si lambda builtins"
    program = "".join(f":- use_module(library({name})).\n" for name in names.split())
    assert messages(program + ":- set_prolog_flag(my_flag, 1).") == []


def test_loops_and_blocks_give_no_warning():
    loop = "(foreach(X, [1]) do (for(I, 1, X) do I > 0))"
    program = f":- expects_dialect(sicstus).\n:- block q(-).\np :- {loop}.\np :- {loop}.\nq(_)."
    assert messages(program) == []


@pytest.mark.parametrize("dialect", ["swi", "sicstus"])
def test_writing_to_codes_gives_its_result_last(run, dialect):
    goal = "write_to_codes(a, A), format_to_codes('~w', [b], B), write_term_to_codes(c, C, []), write(A+B+C)"
    assert run(goal, dialect=dialect) == "[97]+[98]+[99]"


def test_writing_to_codes_gives_its_result_first_in_gnu_prolog(run):
    goal = "write_to_chars(A, a), format_to_codes(B, '~w', [b]), write_term_to_codes(C, c, []), write(A+B+C)"
    assert run(goal, dialect="gnu") == "[a]+[98]+[99]"


# The values are those that GNU Prolog 1.4.5 prints.
NOT_AS_IN_SWI = [
    ("E = 4/2, R is E", "2.0"),
    ("E = 2**3, R is E+1", "9.0"),
    ("maplist(is, R, [4/2, 2**2, 7//2])", "[2.0,4.0,3]"),
    ("assertz((half(X, Y) :- Y is X/2)), half(6, R)", "3.0"),
    ("E = 9007199254740993/1, ( E - 9007199254740992 =:= 0 -> R = float ; R = exact )", "float"),
    ("G = (9007199254740993/1 - 9007199254740992 > 0), ( call(G) -> R = exact ; R = float )", "float"),
    ("atom([]), callable([]), '[]' == [], \\+ atom([a]), R = yes", "yes"),
    ("functor([a], N, A), functor(T, '.', 2), T = [b], R = [N,A,T]", "[.,2,[b]]"),
    ("[a] =.. L, T =.. ['.', b, []], R = [L, T, '.'(c, [])]", "[[.,a,[]],[b],[c]]"),
    ("/* /* */ R = a /* */ % */\n", "a"),
]


@pytest.mark.parametrize("dialect", ["sicstus", "gnu", "scryer"])
@pytest.mark.parametrize(("goal", "expected"), NOT_AS_IN_SWI)
def test_arithmetic_and_lists_are_those_of_iso(run, dialect, goal, expected):
    assert run(f"{goal}, write(R)", dialect=dialect) == expected
    program = f":- expects_dialect({dialect}).\np(R) :- {goal}."
    assert run("p(R), 2 is 4/2, \\+ atom([]), write(R)", program) == expected


def test_a_dialects_clause_keeps_its_text(run):
    program = ":- dynamic(p/1).\np(X) :- X is 4/2."
    assert run("clause(p(x), Body), write(Body)", program, dialect="sicstus") == "x is 4/2"


def test_the_fact_clpz_monotonic_is_the_flag(run):
    bare = "catch((_ #= 1, write(off)), error(instantiation_error, _), write(on))"
    goal = f"{bare}, retract(clpz:monotonic), {bare}, assertz(clpz:monotonic), {bare}"
    assert run(goal, "clpz:monotonic.", dialect="scryer") == "onoffon"


def test_sicstus_has_all_five_counts(run):
    model = "L = [X,Y,Z], domain(L, 1, 4), all_different(L), X*Y+Y*Z #= X*Z+7, forall(labeling([], L), true)"
    goal = f"{model}, findall(Key, (fd_statistics(Key, Count), Count > 0), Keys), write(Keys)"
    assert run(goal, dialect="sicstus") == "[resumptions,entailments,prunings,backtracks,constraints]"


def test_an_atom_is_no_value_of_a_variable_in_a_file_for_gnu_prolog(run):
    assert run("p", GNU + "p :- fd_domain(X, 1, 2), \\+ X = a.") == ""


@pytest.mark.parametrize("dialect", ["gnu", "eclipse"])
def test_a_deep_or_cyclic_expression_does_not_crash(run, dialect):
    deep = "numlist(1, 3000, Ns), foldl([N,E,E+N/N]>>true, Ns, 0, Sum), X is Sum"
    cyclic = "C = C+C, catch(_ is C, error(type_error(Type, _), _), true)"
    assert run(f"{deep}, {cyclic}, write(X), write(Type)", dialect=dialect) == "3000.0expression"
