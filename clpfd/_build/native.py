"""Compiles the modules that pyproject.toml lists into the folder `compiled`.

mypyc translates them to C. Left to itself it would write one huge file, for one core to compile. Here
each package is a file, all cores compile them, and link-time optimisation inlines across them.
"""

import gc
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from mypyc.build import mypycify
from setuptools import Distribution, Extension  # type: ignore[import-untyped]
from setuptools.command.build_ext import build_ext  # type: ignore[import-untyped]
from setuptools.errors import BaseError, CCompilerError  # type: ignore[import-untyped]

from clpfd._build import hot_paths
from clpfd._build.progress import Progress, shown_progress

# What compiled modules import from uncompiled ones and from libraries is `mypy`'s to check, not the build's.
MYPY_OPTIONS = ["--follow-imports=silent", "--no-site-packages", "--ignore-missing-imports"]
# Without hidden visibility and link-time optimisation, the C compiler cannot inline the many small
# functions that mypyc makes. Of each group, the first flag that the compiler takes is used.
TUNING = [
    ["-fvisibility=hidden"],
    ["-flto=thin", "-flto=auto"],
    ["-fno-plt"],
    ["--param=max-inline-insns-auto=45"],
]
# These passes find next to nothing in what mypyc writes.
IDLE_PASSES = ["schedule-insns2", "tree-vectorize", "ipa-icf", "code-hoisting"]
# These merge branches that are better predicted apart.
MERGING_PASSES = ["crossjumping", "tree-tail-merge", "jump-tables", "if-conversion", "if-conversion2"]
# And these pay only in the machine, where they save a twentieth of the time.
MACHINE_PASSES = ["gcse", "tree-pre", "expensive-optimizations", "rerun-cse-after-loop"]
# These run rarely, or spend their time in Python's own functions, so they are hardly optimised.
COOL = """store.builder store.bits store.events store.fourier engine.assembly engine.encoding
    engine.flattening engine.cores engine.surroundings engine.machines engine.resolution engine.rules.cases
    engine.lp.cuts engine.neighbourhoods search.optimization search.engine_oracle search.oracle
    search.guide search.search
    machine.announcements machine.interfaces machine.meters arithmetic.dialects terms.signatures
    terms.big_integers compiler.stepwise compiler.parameters builtins.engines builtins.text.characters
    builtins.text.pieces builtins.text.grammars builtins.program.expansion syntax.dcg syntax.dicts
    syntax.conversion syntax.source fd.labeling_options fd.user_propagator fd.attribute_goals fd.fdsets
    fd.constraint_goals fd.predicates.optimizing fd.predicates.automata fd.predicates.assignments
    fd.predicates.orders fd.predicates.packing fd.predicates.residue fd.predicates.scheduling
    fd.predicates.labeling fd.predicates.reflection constraints.functions.external
    constraints.functions.bitwise constraints.functions.residues constraints.relation""".split()
# Half of the C is not worth optimising: top-level code, and the wrappers through which uncompiled code
# calls a function or reaches an attribute.
GLUE = re.compile(
    r"""^(?= char\ CPyDef_\w+___top_level__\(void\)\ \{
           | PyObject\ \*CPyPy_\w+\(.*\{$
           | static\ (?:PyObject\ \*|int)\n\w+_[gs]et_\w+\(.*closure\)\n )""",
    re.MULTILINE | re.VERBOSE,
)
# Every shim ends in the same function, which only a compiled `__init__.py` needs.
SHIM_END = "PyMODINIT_FUNC PyInit___init__"
PRELUDE = Path(__file__).with_name("prelude.h")
TOOLS = {
    "win32": "Microsoft's C++ Build Tools",
    "darwin": "Apple's command line tools (xcode-select --install)",
    "linux": "gcc, make and Python's headers (on Debian or Ubuntu: apt install build-essential python3-dev)",
}


def merge_by_package(sources: list[str]) -> list[str]:
    """Fewer files read the headers fewer times. Those of mypyc's own library stay as they are."""
    prelude = PRELUDE.read_text("utf-8") + hot_paths.HEADER.read_text("utf-8")
    texts = defaultdict(lambda: prelude, {"build/prelude.c": f"#define CLPFD_DEFINITIONS\n{prelude}"})
    kept = []
    for source in map(Path, sources):
        if source.name.startswith("__native_clpfd___"):
            module = source.stem.removeprefix("__native_").replace("___", ".")
            text = hot_paths.tuned(module, source.read_text("utf-8"))
            package = module.removeprefix("clpfd.").rpartition(".")[0]
            kind = "cool." if module.removeprefix("clpfd.") in COOL else ""
            texts[f"build/clpfd.{kind}{package}.c"] += GLUE.sub("UNOPTIMISED ", text)
        else:
            kept.append(str(source))
    for name, text in texts.items():
        Path(name).write_text(text, encoding="utf-8")
    return sorted([*kept, *texts], key=os.path.getsize, reverse=True)


def merge_shims(shims: list[Any]) -> list[list[Any]]:
    """Those of each package. The source of the first gets the entry points of them all."""
    by_package = defaultdict(list)
    for shim in shims:
        by_package[shim.name.rpartition(".")[0]].append(shim)
    for package in by_package.values():
        texts = [Path(shim.sources[0]).read_text("utf-8").split(SHIM_END)[0] for shim in package]
        Path(package[0].sources[0]).write_text("".join(texts), encoding="utf-8")
    return list(by_package.values())


def modules_in(places: list[str]) -> set[str]:
    """The source files of these packages and modules of clpfd."""
    paths = [Path("clpfd", *place.split(".")) for place in places]
    files = [file for path in paths for file in [*path.rglob("*.py"), path.with_suffix(".py")]]
    return {file.as_posix() for file in files if file.exists() and file.stem != "__init__"}


def translate() -> list[Any]:
    """The first extension is the library. Each other is a module's shim, which finds it in the library."""
    project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))
    listed = project["tool"]["hatch"]["build"]["targets"]["wheel"]["hooks"]["custom"]
    modules = sorted(modules_in(listed["compile"]) - modules_in(listed["except"]))
    return mypycify([*MYPY_OPTIONS, *modules], multi_file=True, group_name="clpfd._native")


def flags_for(source: str, flags: list[str]) -> list[str]:
    """Most packages spend their time in Python's own functions, and gain little from more than -O1."""
    package = source.removeprefix("build/clpfd.").partition(".")[0]
    if package in ("terms", "arithmetic", "machine"):
        return [flag for flag in flags if flag.removeprefix("-fno-") not in MACHINE_PASSES]
    if package == "cool":
        return ["-Og" if flag == "-O2" else flag for flag in flags if not flag.startswith("-flto")]
    is_hot = package in ("store", "engine") or not source.startswith("build/clpfd.")
    return flags if is_hot else ["-O1" if flag == "-O2" else flag for flag in flags]


class ToolCheck(build_ext):  # type: ignore[misc]
    """Ends the build with advice if something must be installed first."""

    def build_extensions(self) -> None:
        advice = f"Install {TOOLS.get(sys.platform, 'a C compiler and the headers of Python')}."
        Path("probe.c").write_text("#include <stdio.h>\nint main(void) { return 0; }\n", encoding="utf-8")
        try:
            self.compiler.compile(["probe.c"], output_dir=self.build_temp)
        except (BaseError, CCompilerError, OSError):
            sys.exit(f"Cause: no working C compiler was found. {advice}")
        if not Path(sysconfig.get_path("include"), "Python.h").exists():
            sys.exit(f"Cause: the header Python.h was not found. {advice}")


class Build(build_ext):  # type: ignore[misc]
    progress: Progress

    def build_extensions(self) -> None:
        library, *shims = self.extensions
        if self.compiler.compiler_type == "msvc":
            plain, library.extra_compile_args = [], ["/O2", "/w"]
        else:
            plain, tuned = ["-O0", "-g0", "-w"], ["-O2", "-g0", "-w", *self.tuning()]
            library.extra_compile_args = library.extra_link_args = tuned
        for shim in shims:
            shim.extra_compile_args = plain
        *sources, smallest = merge_by_package(library.sources)
        library.sources = [smallest]
        library.include_dirs.append("build/clpfd")
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            self.progress.begin("compiling C", 15, 30, self.progress.seconds_in_stage())
            library.extra_objects = list(pool.map(lambda source: self.compile(library, source), sources))
            self.progress.begin("optimising", 30, 100, 3.5 * self.progress.seconds_in_stage())
            linking = pool.submit(self.build_extension, library)
            list(pool.map(self.build_shims, merge_shims(shims)))
            linking.result()

    def build_shims(self, shims: list[Any]) -> None:
        """Those of one package are copies of one extension."""
        first, *others = shims
        self.build_extension(first)
        for other in others:
            shutil.copy(self.get_ext_fullpath(first.name), self.get_ext_fullpath(other.name))

    def compile(self, extension: Any, source: str) -> Any:
        return self.compiler.compile(
            [source],
            output_dir=self.build_temp,
            include_dirs=extension.include_dirs,
            extra_postargs=flags_for(source, extension.extra_compile_args),
        )[0]

    def tuning(self) -> list[str]:
        def is_accepted(flag: str) -> bool:
            command = [*self.compiler.linker_exe, "-Werror", flag, "probe.c", "-o", "probe"]
            return subprocess.run(command, capture_output=True, check=False).returncode == 0

        groups = [*TUNING, *([f"-fno-{name}"] for name in IDLE_PASSES + MERGING_PASSES + MACHINE_PASSES)]
        return [flag for group in groups if (flag := next(filter(is_accepted, group), ""))]


def command(kind: Any, extensions: list[Any]) -> Any:
    made = kind(Distribution({"name": "clpfd", "ext_modules": extensions}))
    made.build_lib = "compiled"
    made.ensure_finalized()
    return made


def main() -> None:
    gc.disable()  # mypy makes millions of objects and frees few
    with shown_progress() as progress:
        command(ToolCheck, [Extension("probe", ["probe.c"])]).run()
        progress.begin("translating to C", 0, 15, 10)
        build = command(Build, translate())
        build.progress = progress
        build.run()


if __name__ == "__main__":
    main()
