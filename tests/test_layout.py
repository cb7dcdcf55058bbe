"""The shape of the source: imports run one way, and every module can be imported on any system."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).resolve().parent.parent / "clpfd"

# Each may import those that come after it, and none before.
LAYERS = """__main__ cli playground notebook session pictures __init__ api builtins testing debugger explain
    fd cpsat program compiler machine host arithmetic search engine constraints store syntax terms
    vectors""".split()
# The exceptions: all that these may import beside themselves.
ONLY = {
    "store": (),
    "_build": (),
    "search": ("clpfd.engine", "clpfd.store", "clpfd.vectors"),
    "engine": ("clpfd.store", "clpfd.vectors"),
    "constraints": ("clpfd.store", "clpfd.terms.term", "clpfd.terms.big_integers"),
    "csp": ("clpfd.store.integers", "clpfd.engine.arrays", "clpfd.vectors"),
}
UNIX_ONLY = set(
    "crypt curses fcntl grp nis posix pty pwd readline resource spwd syslog termios tty pexpect".split()
)


class Import(NamedTuple):
    module: str
    target: str
    is_at_load: bool  # neither in a function nor for the type checker alone


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


SOURCES = {module_name(path): path for path in sorted(PACKAGE.rglob("*.py"))}


def imports_in(module, node, is_at_load=True):
    if isinstance(node, ast.Import):
        yield from (Import(module, alias.name, is_at_load) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, f"{module} has a relative import"
        for alias in node.names:
            submodule = f"{node.module}.{alias.name}"
            yield Import(module, submodule if submodule in SOURCES else node.module, is_at_load)
    is_guarded = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in ast.iter_child_nodes(node):
        is_put_off = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) or (
            is_guarded and child in node.body
        )
        yield from imports_in(module, child, is_at_load and not is_put_off)


IMPORTS = [
    found for name, path in SOURCES.items() for found in imports_in(name, ast.parse(path.read_text("utf-8")))
]
INTERNAL = [found for found in IMPORTS if found.target.split(".")[0] == "clpfd"]


def layer_of(module):
    return [*module.split("."), "__init__"][1]


def is_allowed(module, target):
    upper, lower = layer_of(module), layer_of(target)
    if upper == lower:
        return True
    if upper in ONLY:
        return any(f"{target}.".startswith(f"{prefix}.") for prefix in ONLY[upper])
    if lower == "csp":
        return upper == "cli"
    return lower in LAYERS[LAYERS.index(upper) :]


def test_every_part_of_the_package_has_a_place():
    assert {layer_of(module) for module in SOURCES} == {*LAYERS, *ONLY}


def test_imports_run_one_way():
    assert Import("clpfd.machine.machine", "clpfd.store.store", True) in INTERNAL
    assert [found for found in INTERNAL if not is_allowed(found.module, found.target)] == []


def test_no_modules_import_each_other_as_they_load():
    graph = TopologicalSorter({module: [] for module in SOURCES})
    for found in INTERNAL:
        if found.is_at_load:
            graph.add(found.module, found.target)

    assert sorted(graph.static_order()) == sorted(SOURCES)  # a cycle raises an error that lists it


def test_no_module_needs_unix_to_load():
    assert [found for found in IMPORTS if found.is_at_load and found.target.split(".")[0] in UNIX_ONLY] == []


def test_no_folder_holds_more_than_twenty_modules():
    sizes = Counter(path.parent for path in SOURCES.values() if path.name != "__init__.py")
    assert {folder: size for folder, size in sizes.items() if size > 20} == {}


def test_every_package_says_what_it_is_for():
    for folder in {path.parent for path in SOURCES.values()}:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text("utf-8"))), folder
