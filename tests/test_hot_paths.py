"""The functions that the build inlines exist: a renamed one would silently make the machine slower."""

import pkgutil
from pathlib import Path

import pytest

hot_paths = pytest.importorskip("clpfd._build.hot_paths", reason="the build's own code is not installed")


def test_every_inlined_function_exists():
    for module, names in hot_paths.INLINED.items():
        for name in names.split():
            assert callable(pkgutil.resolve_name(f"{module}:{name}"))


RANGE_TEST = """\
    cpy_r_r2 = (uint64_t)index < (uint64_t)cpy_r_r1;
    if (cpy_r_r2) goto CPyL2;
    VEC_I64_DECREF(cpy_r_r0);
"""


def test_a_range_test_is_marked_as_likely_and_nothing_else_changes():
    assert hot_paths.tuned("any", RANGE_TEST) == RANGE_TEST.replace("(cpy_r_r2)", "(likely(cpy_r_r2))")


@pytest.mark.parametrize(
    ("module", "text"),
    [
        ("any", RANGE_TEST.replace("if (", "if (!")),
        ("clpfd.engine.rules.orders", "char CPyDef_orders___Orders___renamed(void) {\n}\n"),
        ("any", "    if (a___Var_free_instance == NULL) {\n;\n    }\nPy_TYPE(self)->tp_free(self);"),
    ],
)
def test_c_that_is_not_as_expected_ends_the_build(module, text):
    with pytest.raises(SystemExit, match="times, and not"):
        hot_paths.tuned(module, text)


def test_the_modules_that_are_hardly_optimised_exist():
    native = pytest.importorskip("clpfd._build.native", reason="it needs mypyc")
    root = Path(native.__file__).parents[1]
    assert [name for name in native.COOL if not root.joinpath(f"{name.replace('.', '/')}.py").exists()] == []
