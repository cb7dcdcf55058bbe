"""Changes to mypyc's C that make the hot paths faster, and leave its meaning alone. See hot_paths.h."""

import re
from pathlib import Path

HEADER = Path(__file__).with_name("hot_paths.h")

# In a program this large the C compiler's budget for inlining runs out before it comes to these.
INLINED = {
    "clpfd.terms.term": "deref follow Var Var.__init__ Struct Struct.__init__ Struct.arg",
    "clpfd.terms.order": "clash",
    "clpfd.builtins.data.terms": "_known",
    "clpfd.arithmetic.small_integers": "small_value apply_small",
    "clpfd.arithmetic.compiled": "small",
    "clpfd.machine.patterns": "build match Fresh.build Pair.build Pattern.load",
    "clpfd.machine.frames": "Frame Frame.__init__ Continuation.save Continuation.restore"
    " Choice.save Choice.restore",
    "clpfd.machine.bindings": "Bindings.bind Bindings._record Bindings.unbind Bindings.make_top"
    " Bindings.pop_choice Bindings.mark_store Bindings._unify Bindings._unify_simple Bindings.undo"
    " Bindings.unify_atomic",
    "clpfd.machine.clauses": "_match_argument Code.enter Clause.compiled Clause.compiled_tentatively",
    "clpfd.machine.switches": "Switch.call Candidate.enter Switch._for_symbol Switch._for_integer",
    "clpfd.machine.predicates": "Predicate.call",
    "clpfd.machine.modules": "Link.run",
    "clpfd.machine.instructions": "Call.run Call.prepare _initialise",
    "clpfd.machine.machine": "Machine._step Machine.proceed Machine.backtrack",
    "clpfd.store.integers": "highest_bit lowest_bit low_bits shift_bits",
    "clpfd.constraints.globals.census": "Census.last_key",
    "clpfd.kernel.arrays": "atom_of negation Stack.push",
    "clpfd.kernel.kernel": "Kernel.set Kernel.lift Kernel.high Kernel.holds Kernel.denies Kernel.is_fixed"
    " Kernel._tell Kernel._round_up Kernel._round_down Kernel.schedule Kernel.remove Kernel.set_sole_word"
    " Queue.push Queue.pop",
    "clpfd.kernel.orders": "Orders._follow",
}

# A class with `free_list_len=1` keeps one freed object for reuse. For these classes, that becomes a list.
_KEPT = r"(\w+___(?:Struct|Var|Frame)_free_instance)"
_KEEPING = re.compile(
    rf"    if \({_KEPT} == NULL\) \{{\n.*?\n    \}}\n(.*?)Py_TYPE\(self\)->tp_free\(.*?;", re.DOTALL
)
_REUSING = re.compile(rf"{_KEPT} = NULL;(?=\s+Py_SET_REFCNT)")

# An index into an array is tested for being in range, and only then for counting from the end.
_IN_RANGE = re.compile(r"((\w+) = \(uint64_t\)\w+ < \(uint64_t\)\w+;\n    if \()\2\)")

# To store in `self.array[i]`, mypyc takes a reference to the array and drops it again.
_FUNCTION = re.compile(r"^\w.*\) \{\n(?:(?!\}).*\n)*", re.MULTILINE)
_HOLDING = r"VEC_\w+_INCREF\({0}\);(?=(.*?)VEC_\w+_DECREF\({0}\);)"
_TEMPORARY = re.compile(r"(cpy_r_r\d+) = [^;]*->\w+;\n    VEC_\w+_INCREF\(\1\);")
_CALL = re.compile(r"\b(?!(?:unlikely|likely|PyErr_SetNone|CPy_AddTraceback|CPy_Unreachable)\()\w+\(")


def borrow_arrays(function: str) -> str:
    """Leave out the reference where nothing is called while it is held, as nothing can free the array."""
    for name in _TEMPORARY.findall(function):
        held = re.search(_HOLDING.format(name), function, re.DOTALL)
        if held is None or _CALL.search(held[1]):
            continue
        borrowing = re.sub(rf"VEC_\w+_(IN|DE)CREF\({name}\);", ";", function)
        reads = len(re.findall(rf"\b{name}\.", held[1]))
        # It must have no other use than those reads, its declaration and its assignment.
        if len(re.findall(rf"\b{name}\b", borrowing)) == reads + 2:
            function = borrowing
    return function


def tuned(module: str, text: str) -> str:
    """The C of one module, with the changes. Text that is not as expected stays as it is."""
    if "VEC_" in text:
        text = _FUNCTION.sub(lambda found: borrow_arrays(found[0]), _IN_RANGE.sub(r"\1likely(\2))", text))
    for name in INLINED.get(module, "").split():
        symbol = "___".join([module.rpartition(".")[2], *name.split(".")])
        text = re.sub(
            rf"^(?=\w[\w *]*CPyDef_(\w+___)?{symbol}\(.*\)\s\{{$)", "INLINED ", text, flags=re.MULTILINE
        )
    lists = _REUSING.findall(text)
    if lists != [found[0] for found in _KEEPING.findall(text)]:
        return text
    text = _REUSING.sub(r"TAKE_FOR_REUSE(\1);", _KEEPING.sub(r"\2KEEP_FOR_REUSE(\1, self);", text))
    return "".join(f"static int {name}_count;\n" for name in lists) + text
