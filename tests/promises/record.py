"""Records what a release's manual shows, for test_promises.py to hold later ones to.

In a checkout of that release, and with it importable: python RECORD.py > COMMIT.json
"""

import ast
import inspect
import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import clpfd
import clpfd.csp

PROTOCOLS = ("__getitem__", "__iter__", "__len__", "__contains__", "__bool__")


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] == "clpfd"


def text_of(default):
    return "a function" if inspect.isroutine(default) else repr(default)


def parameters(function):
    """Each as its name, its kind and, if it has one, its default."""
    return [
        [item.name, item.kind.name.lower(), *([] if item.default is item.empty else [text_of(item.default)])]
        for item in inspect.signature(function).parameters.values()
    ]


def attributes(kind):
    """Those that it declares, and those that its methods set."""
    for owner in filter(is_ours, kind.__mro__):
        yield from inspect.get_annotations(owner)
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(owner)))):
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                if ast.unparse(node.value) == "self":
                    yield node.attr


def entries(path, value):
    """Each name with its parameters, or None. The classes that a function returns count too."""
    yield path, parameters(value) if callable(value) else None
    if inspect.isclass(value):
        for name in dict.fromkeys([*dir(value), *attributes(value)]):
            member = getattr(value, name, None)
            if not name.startswith("_") or name in PROTOCOLS:
                is_method = inspect.isroutine(member) and is_ours(member)
                yield f"{path}.{name}", parameters(member) if is_method else None
    elif inspect.isfunction(value):
        for word in re.findall(r"\w+", str(value.__annotations__.get("return"))):
            result = value.__globals__.get(word)
            if inspect.isclass(result) and is_ours(result):
                yield from list(entries(f"{path}()", result))[1:]


def python_names():
    return {
        path: signature
        for module in (clpfd, clpfd.csp)
        for name in module.__all__
        for path, signature in entries(f"{module.__name__}.{name}", getattr(module, name))
    }


def help_of(*subcommand):
    command = [sys.executable, "-m", "clpfd", *subcommand, "--help"]
    return subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL).stdout


def flags_in(text):
    rows = re.findall(r"^  (-\S.*?)(?:  |$)", text, re.MULTILINE)
    return sorted({flag for row in rows for flag in re.findall(r"(?<!\S)--?[\w-]+", row)})


def subcommands_in(text):
    return sorted(set(re.findall(r"^(?:usage:)? +clpfd ([a-z]+)", text, re.MULTILINE)))


def commands():
    """The flags of the command, under the empty name, and of each subcommand."""
    usage = help_of()
    return {"": flags_in(usage), **{name: flags_in(help_of(name)) for name in subcommands_in(usage)}}


def flags(prolog):
    return sorted(answer["Flag"] for answer in prolog.query("current_prolog_flag(Flag, _)"))


def operators(prolog):
    return sorted(
        "{Priority} {Type} {Name}".format(**found)
        for found in prolog.query("current_op(Priority, Type, Name)")
    )


def succeeds(prolog, goal, indicator):
    """The goal has Name and Arity."""
    name, _, arity = indicator.rpartition("/")
    return any(prolog.query(goal, Name=name, Arity=int(arity)))


def constrains(prolog, indicator):
    goal = "length(Vs, Arity), Vs ins 1..2, T =.. [Name|Vs], catch(_ #= T, error(_, _), fail)"
    return succeeds(prolog, goal, indicator)


def indicators(functors):
    return sorted(f"{name.name.name}/{name.arity}" for name in functors)


def surface():
    prolog = clpfd.Prolog()
    # No predicate lists the functions or the library, so these two come from inside.
    functions = indicators(sys.modules["clpfd.arithmetic.functions"].FUNCTIONS)
    return {
        "python": python_names(),
        "commands": commands(),
        "flags": flags(prolog),
        "operators": operators(prolog),
        "functions": functions,
        "constraint_functions": [name for name in functions if constrains(prolog, name)],
        "predicates": indicators(prolog._machine.database.visible_names()),
    }


def documented(surface):
    """Python's names count if the manual has them as code, and Prolog's if it has them at all."""
    pages = [path for path in Path("docs").glob("*.md") if path.name != "architecture.md"]
    manual = "".join(path.read_text("utf-8") for path in [Path("README.md"), *pages])
    in_python = "".join(Path("docs", page).read_text("utf-8") for page in ("python.md", "paper.md"))
    shown = set(re.findall(r"\w+", " ".join(re.findall(r"```.*?```|`[^`]+`", in_python, re.DOTALL))))
    shown |= {"get", "items", "keys", "values"}  # of a mapping, which it says an answer is
    words = set(re.findall(r"\w+", manual))

    def is_named(indicator):
        name = indicator.rpartition("/")[0]
        return name in words if name.isidentifier() else name in manual

    return surface | {
        "python": {
            path: signature
            for path, signature in surface["python"].items()
            if shown.issuperset(set(re.findall(r"\w+", path)) - set(PROTOCOLS))
        },
        "flags": [flag for flag in surface["flags"] if flag in words],
        "predicates": list(filter(is_named, surface["predicates"])),
    }


def layout(part):
    """A line for each entry of a table, and a wrapped paragraph for a list."""
    if isinstance(part, dict):
        rows = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items()]
        return "{\n    " + ",\n    ".join(rows) + "\n  }"
    rows = [", ".join(map(json.dumps, part[start : start + 5])) for start in range(0, len(part), 5)]
    return "[\n    " + ",\n    ".join(rows) + "\n  ]"


if __name__ == "__main__":
    parts = documented(surface()).items()
    print("{\n" + ",\n".join(f'  "{name}": {layout(part)}' for name, part in parts) + "\n}")
