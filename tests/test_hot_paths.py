"""The functions that the build inlines exist: a renamed one would silently make the machine slower."""

import pkgutil

import pytest

hot_paths = pytest.importorskip("clpfd._build.hot_paths", reason="the build's own code is not installed")


def test_every_inlined_function_exists():
    for module, names in hot_paths.INLINED.items():
        for name in names.split():
            assert callable(pkgutil.resolve_name(f"{module}:{name}"))


STORE = """\
char store(PyObject *self, int64_t index) {{
    VecI64 cpy_r_r0;
    cpy_r_r0 = ((Object *)self)->_items;
    VEC_I64_INCREF(cpy_r_r0);
    cpy_r_r1 = (int64_t)cpy_r_r0.len;
    cpy_r_r2 = (uint64_t)index < (uint64_t)cpy_r_r1;
    if (cpy_r_r2) goto CPyL2;
    goto CPyL3;
CPyL2: ;
    {during}
    *(int64_t *)cpy_r_r0.items = 0;
    VEC_I64_DECREF(cpy_r_r0);
    {after}
    return 1;
CPyL3: ;
    VEC_I64_DECREF(cpy_r_r0);
    return 2;
}}
"""


def test_a_plain_store_keeps_its_range_check_and_takes_no_reference():
    tuned = hot_paths.tuned("any", STORE.format(during="", after=""))
    assert "CREF" not in tuned
    assert "(uint64_t)index < (uint64_t)cpy_r_r1;\n    if (likely(cpy_r_r2)) goto CPyL2;" in tuned


@pytest.mark.parametrize(
    ("during", "after"),
    [
        ("CPyDef_grow(self);", ""),
        ("CPy_DECREF(self);", ""),
        ("cpy_r_kept = cpy_r_r0;", ""),
        ("", "cpy_r_r3 = cpy_r_r0.items;"),
    ],
)
def test_the_reference_stays_if_the_array_could_be_freed_or_outlive_it(during, after):
    assert hot_paths.tuned("any", STORE.format(during=during, after=after)).count("CREF(cpy_r_r0)") == 3
