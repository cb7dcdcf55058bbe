"""Files, modules, warnings, and the classing of arguments."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from clpfd.builtins import new_machine
from clpfd.program import library_cache
from clpfd.program.loader import consult, consult_text
from clpfd.syntax.reader import read_term
from clpfd.terms.term import functor

RULE_ON = ":- set_prolog_flag(head_arithmetic, true).\n"


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.machine = new_machine()
        self.messages = []
        self.machine.runtime.report = lambda _, text: self.messages.append(
            text.replace(f"{folder}{os.sep}", "")
        )

    def write(self, **files):
        for name, text in files.items():
            (self.folder / f"{name}.pl").write_text(text, encoding="utf-8")

    def load(self, main, **others):
        self.write(main=main, **others)
        return consult(self.machine, str(self.folder / "main"))

    def holds(self, goal):
        return self.machine.once(read_term(goal, self.machine.operators).term, False)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def test_a_module_keeps_its_own_and_the_librarys_definitions(project):
    project.load(
        ":- use_module(util).\nsize(_, mine).\nlast(_, mine).\nhook(found).",
        util=":- module(util, [size/2, both/2]).\n:- use_module(library(lists)).\n"
        "size(L, N) :- length(L, N).\n"
        "both(L, N-X-H) :- size(L, N), last(L, X), hook(H).",
    )
    assert project.holds("both([a, b], 2-b-found), size([], mine), last([], mine)")
    assert project.messages == []


def test_imports_can_be_chosen_and_renamed(project):
    project.load(":- use_module(util, [a/0, b/0 as c]).", util=":- module(util, [a/0, b/0]).\na.\nb.")
    assert project.holds("a, c, util:b, \\+ current_predicate(b/0)")


def test_modules_may_import_each_other(project):
    project.load(
        ":- use_module(even).",
        even=":- module(even, [even/1]).\n:- use_module(odd).\neven(z).\neven(s(N)) :- odd(N).",
        odd=":- module(odd, [odd/1]).\n:- use_module(even).\nodd(s(N)) :- even(N).",
    )
    assert project.holds("even(s(s(z))), \\+ even(s(z))")


def test_a_module_asserts_into_itself_and_passes_its_own_closures(project):
    project.load(
        ":- use_module(util).\nstep(_, wrong).",
        util=":- module(util, [go/1]).\n:- dynamic seen/1.\nstep(X, s(X)).\n"
        "go(L) :- assertz(seen(a)), findall(X, seen(X), Xs), maplist(step, Xs, L).",
    )
    assert project.holds("go([s(a)]), \\+ current_predicate(seen/1)")


def test_a_builtin_can_be_redefined_after_its_caller_has_run(project):
    project.load("next(X) :- succ(1, X).\n:- next(2).\nsucc(_, mine).")
    assert project.holds("next(mine)")
    assert project.messages == []


def test_the_iso_core_cannot_be_redefined(project):
    loaded = project.load("length(_, 0).\nok.")
    assert loaded.errors == [
        f"{project.folder / 'main.pl'}:1: no permission to modify static procedure length/2"
    ]
    assert project.holds("ok")


def test_make_replaces_what_a_file_defined(project):
    project.load("p(1).\ngone.\nq(X, X+1).")
    assert project.holds("q(1, 2)")
    project.write(main="p(2).\nq(a, a).\nq(X, X+1).")
    os.utime(project.folder / "main.pl", (0, 0))
    assert project.holds("make, findall(X, p(X), [2]), \\+ current_predicate(gone/0), q(1, T), T == 1+1")
    assert [message.partition(" is ")[0] for message in project.messages] == ["main.pl:3: argument 2 of q/2"]


def test_warnings_give_their_lines(project):
    loaded = project.load("p(1).\nq(Lonely).\n\np(2).\n:- fail.")
    assert [text.split(" ")[:3] for text in project.messages] == [
        ["main.pl:2:", "singleton", "variable"],
        ["main.pl:4:", "the", "clauses"],
        ["main.pl:5:", "the", "directive"],
    ]
    assert loaded.errors == []


def test_loading_goes_on_after_errors(project):
    loaded = project.load("a(.\n:- missing.\n:- include(main).\n3.\nb.")
    assert len(loaded.errors) == 4
    assert project.holds("b")


def test_queries_are_kept_and_not_run(project):
    loaded = project.load("p(1).\n?- p(X), halt.")
    assert [(query.text, list(query.variables)) for query in loaded.queries] == [("?- p(X), halt.", ["X"])]


def test_include_conditions_and_expansion(project):
    project.load(
        "term_expansion(both(X), [p(X), p(-X)]).\n:- include(part).\n"
        ":- if(fail).\np(no).\n:- if(true).\np(no).\n:- endif.\n"
        ":- elif(true).\np(c).\n:- else.\np(no).\n:- endif.",
        part="p(a).\nboth(b).",
    )
    assert project.holds("findall(X, p(X), [a, b, -b, c])")


def test_flags_end_with_their_file(project):
    project.load(
        ':- ensure_loaded(plain).\nnext(X, X+1).\ntext("a").',
        plain=":- set_prolog_flag(head_arithmetic, false).\n"
        ":- set_prolog_flag(double_quotes, codes).\nkeep(X, X+1).",
    )
    assert project.holds("next(1, 2), keep(1, T), T == 1+1, text(S), string(S)")


@pytest.mark.parametrize(
    ("program", "integers"),
    [
        ("p(0, X, X+1).", [0, 2]),
        ("p(A-B, -A, A^B).", []),
        ("p(X^2, a, _).", [0]),
        ("p(X, Y, Z) :- X in 1..Z, Y #> 0 #<==> Z.", [0]),
        ("p(X, Y, _) :- X #= Y, ( var(X) -> true ; true ).", [1]),
        ("p(1, 1, 1). p(X, Y, _) :- X = a, functor(Y, _, _).", [2]),
        ("p(X+1, X, 0). p(a, _, 0).", []),
        (":- dynamic p/3. p(1, 2, 3).", []),
        (":- arithmetic(p(term, int, term)). p(1, a, 3).", [1]),
    ],
)
def test_which_arguments_are_integers(program, integers):
    machine = new_machine()
    consult_text(machine, RULE_ON + program)
    predicate = machine.database.user.predicates[functor("p", 3)]
    assert [position for position in range(3) if predicate.is_integer(position)] == integers


def test_a_later_clause_changes_the_class_of_a_called_predicate(run):
    program = RULE_ON + "p(1).\n:- p(2-1), write(evaluated).\np(a)."
    assert run("( p(2-1) -> true ; write(' kept') )", program) == "evaluated kept"


def test_expressions_select_clauses_in_a_large_table(run):
    program = RULE_ON + "".join(f"square({number}, {number * number}).\n" for number in range(30))
    assert run("square(3*4, S), findall(X, square(2*X+1, 49), L), write(S-L)", program) == "144-[3]"


def test_the_rest_of_the_head_unifies_before_any_equation(run):
    assert run("p(A, a+2), writeq(A)", "p(N+1, N+2).") == "a+1"


@pytest.mark.parametrize("file", library_cache.file_names())
def test_the_library_cache_agrees_with_its_source(file):
    assert library_cache.definitions(file) == library_cache.parse(file)


def test_the_saved_signatures_agree_with_the_source():
    assert library_cache.public_signatures() == library_cache.read_signatures()


def test_every_documented_library_predicate_is_defined_and_no_builtin_hides_it():
    database = new_machine().database
    for name in database.library.names():
        assert database.library.public(database, name) is not None, name
        assert database.builtins.get(name) is None, name


def test_a_saved_index_loads_only_the_topics_that_a_query_needs(tmp_path):
    for folder in ("clpfd", "grammar"):
        shutil.copytree(Path(__file__).parents[2] / folder, tmp_path / folder)

    def python(code):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", code], env=environment, cwd=tmp_path, text=True)

    python("from clpfd.builtins import write_cache; write_cache()")
    shown = """import sys, clpfd
prolog = clpfd.Prolog()
print(next(prolog.query("atom_length(abc, N)"))["N"], "clpfd.builtins.io.csv_text" in sys.modules)
print(any(prolog.query("predicate_property(csv_read_row(_, _, _), defined)")))"""
    assert python(shown).split() == ["3", "False", "True"]
    with open(tmp_path / "clpfd/builtins/io/dates.py", "a") as topic:
        topic.write('\n@TOPIC.builtin("is_new")\ndef is_new(machine):\n    return True\n')
    assert python("import clpfd; print(any(clpfd.Prolog().query('is_new')))") == "True\n"
