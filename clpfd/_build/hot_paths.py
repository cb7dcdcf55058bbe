"""Changes to mypyc's C that make the hot paths faster, and leave its meaning alone. See hot_paths.h.

Each change knows how often it should apply, and C that is not as expected ends the build.
"""

import re
from pathlib import Path

HEADER = Path(__file__).with_name("hot_paths.h")

# In a program this large the C compiler's budget for inlining runs out before it comes to these.
INLINED = {
    "clpfd.terms.term": "deref term_at Var Var.__init__ Struct Struct.__init__ Struct.arg",
    "clpfd.terms.order": "clash",
    "clpfd.terms.variants": "_put",
    "clpfd.builtins.data.terms": "_known",
    "clpfd.arithmetic.small_integers": "small_value boxed apply_small",
    "clpfd.arithmetic.evaluation": "compare_small",
    "clpfd.arithmetic.compiled": "small",
    "clpfd.machine.patterns": "build dereferenced match _match_known match_argument"
    " Compound.match_in_place Compound.match_arguments Compound.build",
    "clpfd.machine.frames": "Continuation.save Continuation.restore Choice.save Choice.restore",
    "clpfd.machine.bindings": "Bindings.bind Bindings._record Bindings.unbind Bindings.make_top"
    " Bindings.pop_choice Bindings.mark_store Bindings._unify put Bindings.undo"
    " Bindings.unify_atomic Bindings.hasten_poll Bindings.bind_compound Bindings.height Bindings.push_frame"
    " Bindings._free_frame Bindings.tidy_store",
    "clpfd.machine.clauses": "Code.match Code.enter_last Clause.compiled Clause.compiled_tentatively",
    "clpfd.machine.switches": "Switch.call Switch._place _commit _run_guards _is_free",
    "clpfd.machine.predicates": "_note_place",
    "clpfd.machine.conditions": "_kind TypeTest.run ValueTest.run",
    "clpfd.machine.modules": "Link.run Database.strip_module",
    "clpfd.machine.instructions": "Call.run Call.prepare Evaluate.run Evaluate._give",
    "clpfd.machine.machine": "Machine._step Machine.proceed Machine.backtrack Machine.cut",
    "clpfd.store.integers": "highest_bit lowest_bit low_bits shift_bits",
    "clpfd.store.variable": "IntVar.holder IntVar.is_fixed IntVar._open_ends IntVar.save_domain",
    "clpfd.store.trail": "Trail.save",
    "clpfd.store.agenda": "Agenda.schedule",
    "clpfd.store.store": "Store._announce",
    "clpfd.constraints.globals.census": "Census.last_key",
    "clpfd.engine.arrays": "atom_of negation put Stack.push",
    "clpfd.engine.kernel": "Kernel.set Kernel.lift Kernel.impose Kernel.high Kernel.holds Kernel.denies"
    " Kernel.is_fixed"
    " Kernel._tell Kernel._round_up Kernel._round_down Kernel.schedule Kernel.remove Kernel.set_sole_word"
    " Queue.push Queue.pop",
    "clpfd.engine.nogoods": "Nogoods._stretch Nogoods._unwatch",
    "clpfd.engine.branching": "Brancher._put Brancher.release",
    "clpfd.engine.rules.orders": "Orders._follow",
}

# A class with `free_list_len=1` keeps one freed object for reuse. For these classes, that becomes a list.
REUSED = {"clpfd.terms.term": "Struct Var"}
_REUSED_NAMES = " ".join(REUSED.values()).split()
_KEPT = rf"(\w+___(?:{'|'.join(_REUSED_NAMES)})_free_instance)"
_KEEPING = re.compile(
    rf"    if \({_KEPT} == NULL\) \{{\n.*?\n    \}}\n(.*?)Py_TYPE\(self\)->tp_free\(.*?;", re.DOTALL
)
_REUSING = re.compile(rf"{_KEPT} = NULL;(?=\s+Py_SET_REFCNT)")

# An index into an array is tested for being in range, and only then for counting from the end.
_RANGE_TEST = re.compile(r"\(uint64_t\)\w+ < \(uint64_t\)\w+;")
_IN_RANGE = re.compile(r"(    (\w+) = \(uint64_t\)\w+ < \(uint64_t\)\w+;\n    if \()\2\)")


def rewritten(text: str, pattern: re.Pattern[str], replacement: str, expected: int) -> str:
    text, count = pattern.subn(replacement, text)
    if count != expected:
        raise SystemExit(f"Cause: mypyc's C has {pattern.pattern!r} {count} times, and not {expected}.")
    return text


def tuned(module: str, text: str) -> str:
    """The C of one module, with the changes."""
    text = rewritten(text, _IN_RANGE, r"\1likely(\2))", len(_RANGE_TEST.findall(text)))
    for name in INLINED.get(module, "").split():
        symbol = "___".join([module.rpartition(".")[2], *name.split(".")])
        definition = re.compile(rf"^(?=\w[\w *]*CPyDef_(\w+___)?{symbol}\(.*\)\s\{{$)", re.MULTILINE)
        text = rewritten(text, definition, "INLINED ", 1)
    expected = len(REUSED.get(module, "").split())
    if expected == 0 and not any(f"___{name}_free_instance" in text for name in _REUSED_NAMES):
        return text  # the patterns below are slow to search for
    lists = sorted(set(re.findall(_KEPT, text)))
    text = rewritten(text, _KEEPING, r"\2KEEP_FOR_REUSE(\1, self);", expected)
    text = rewritten(text, _REUSING, r"TAKE_FOR_REUSE(\1);", expected)
    return "".join(f"static int {name}_count;\n" for name in lists) + text
