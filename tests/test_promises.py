"""The first promise: whatever the manual of a release in tests/promises showed is still there."""

import json
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from clpfd import Prolog

FOLDER = Path(__file__).with_name("promises")
record = SimpleNamespace(**runpy.run_path(str(FOLDER / "record.py")))

BY_PLACE = ("positional_only", "positional_or_keyword")
BY_NAME = ("positional_or_keyword", "keyword_only")


@pytest.fixture(scope="module", params=sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text("utf-8"))


def takes_the_same_calls(old, new):
    """Every old parameter can be given as before, with the same default, and the new ones are optional."""
    places = [item for item in new if item[1] in BY_PLACE]
    names = {item[0]: item for item in new if item[1] in BY_NAME}
    kept = []
    for place, (name, kind, *default) in enumerate(old):
        if kind in BY_PLACE:
            now = places[place] if place < len(places) else None
        else:
            now = (
                names.get(name) if kind in BY_NAME else next((item for item in new if item[1] == kind), None)
            )
        if (
            now is None
            or (kind in BY_NAME and now is not names.get(name))
            or (default and now[2:] != default)
        ):
            return False
        kept.append(now)
    return all(item in kept or item[2:] or item[1].startswith("var_") for item in new)


@pytest.mark.parametrize(
    ("new", "is_kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a=0, b=1, c=2, *, d=3, **rest: 0, True),
        (lambda a, b=1: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, x=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=5, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_which_changes_of_a_signature_break_calls(new, is_kept):
    old = record.parameters(lambda a, b=1, *, c=2: 0)
    assert takes_the_same_calls(old, record.parameters(new)) == is_kept


def test_python_names_and_signatures(release):
    now = record.python_names()
    assert [name for name in release["python"] if name not in now] == []
    assert {
        name: now[name]
        for name, old in release["python"].items()
        if old is not None and (now[name] is None or not takes_the_same_calls(old, now[name]))
    } == {}


def test_subcommands_and_their_flags(release):
    assert set(release["commands"]) - {"", *record.subcommands_in(record.help_of())} == set()
    for name, flags in release["commands"].items():
        assert set(flags) - set(record.flags_in(record.help_of(*name.split()))) == set(), name


def test_prolog_flags(release):
    assert set(release["flags"]) - set(record.flags(Prolog())) == set()


def test_operators(release):
    assert set(release["operators"]) - set(record.operators(Prolog())) == set()


def test_functions(release):
    prolog = Prolog()
    evaluates = """length(Ones, Arity), maplist(=(1), Ones), T =.. [Name|Ones],
        catch(_ is T, error(Error, _), Error \\= type_error(evaluable, _))"""
    assert not record.succeeds(prolog, evaluates, "nowhere/2")
    assert [name for name in release["functions"] if not record.succeeds(prolog, evaluates, name)] == []
    assert [name for name in release["constraint_functions"] if not record.constrains(prolog, name)] == []


def test_predicates(release):
    prolog = Prolog()
    exists = "functor(Head, Name, Arity), predicate_property(user:Head, defined)"
    assert not record.succeeds(prolog, exists, "nowhere/2")
    assert [name for name in release["predicates"] if not record.succeeds(prolog, exists, name)] == []
