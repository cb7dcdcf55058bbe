"""Files and folders by their names, and the environment."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from clpfd.builtins.text.forms import any_text, text_arg
from clpfd.host.disk import located
from clpfd.machine.machine import Machine
from clpfd.program.paths import expand_home, path_text
from clpfd.program.registry import Topic
from clpfd.terms.checks import choice_arg
from clpfd.terms.errors import domain_error, existence_error, permission_error, resource_error
from clpfd.terms.term import Term, atom, make_list

TOPIC = Topic("Files and folders", __name__)

_ACCESS = {"exist": os.F_OK, "read": os.R_OK, "write": os.W_OK, "append": os.W_OK, "execute": os.X_OK}


@contextmanager
def file_errors(action: str, kind: str, name: Term) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        if fault.errno == errno.EMFILE:
            raise resource_error("max_files", "close the files that are no longer needed") from None
        if fault.errno in (errno.EACCES, errno.EPERM, errno.EEXIST, errno.ENOTEMPTY):
            raise permission_error(action, kind, name, fault.strerror or "") from None
        raise existence_error(kind, name, fault.strerror or "") from None
    except ValueError:
        raise existence_error(kind, name, "not a possible file name") from None


def path_arg(name: Term) -> str:
    return located(expand_home(text_arg(name)))


def _change(action: str, kind: str, name: Term, operation: Callable[[str], None]) -> bool:
    with file_errors(action, kind, name):
        operation(path_arg(name))
    return True


@TOPIC.builtin("exists_file(+File)")
def exists_file(machine: Machine, name: Term) -> bool:
    """File exists and is not a folder."""
    return os.path.isfile(path_arg(name))


@TOPIC.builtin("exists_directory(+Folder)")
def exists_directory(machine: Machine, name: Term) -> bool:
    """Folder exists."""
    return os.path.isdir(path_arg(name))


@TOPIC.builtin("access_file(+File, +Mode)")
def access_file(machine: Machine, name: Term, mode: Term) -> bool:
    """File may be used to `read`, `write`, `append` or `execute`, or does `exist`. `none` asks nothing."""
    wanted, path = choice_arg(mode, "io_mode", (*_ACCESS, "none")), path_arg(name)
    if wanted in ("write", "append") and not os.path.exists(path):
        path = os.path.dirname(path) or "."
    return wanted == "none" or (os.path.exists(path) and os.access(path, _ACCESS[wanted]))


@TOPIC.builtin("size_file(+File, -Bytes)")
def size_file(machine: Machine, name: Term, size: Term) -> bool:
    """File has that many Bytes."""
    with file_errors("size", "file", name):
        return machine.unify(size, os.path.getsize(path_arg(name)))


@TOPIC.builtin("time_file(+File, -Seconds)")
def time_file(machine: Machine, name: Term, seconds: Term) -> bool:
    """File was last changed at that time, as get_time/1 counts."""
    with file_errors("time", "file", name):
        return machine.unify(seconds, os.path.getmtime(path_arg(name)))


@TOPIC.builtin("delete_file(+File)")
def delete_file(machine: Machine, name: Term) -> bool:
    """Removes File."""
    return _change("delete", "file", name, os.remove)


@TOPIC.builtin("rename_file(+File, +Name)")
def rename_file(machine: Machine, name: Term, new: Term) -> bool:
    """Gives File another Name."""
    return _change("rename", "file", name, lambda path: os.replace(path, path_arg(new)))


@TOPIC.builtin("make_directory(+Folder)")
def make_directory(machine: Machine, name: Term) -> bool:
    """Makes a new Folder."""
    return _change("create", "directory", name, os.mkdir)


@TOPIC.builtin("delete_directory(+Folder)")
def delete_directory(machine: Machine, name: Term) -> bool:
    """Removes an empty Folder."""
    return _change("delete", "directory", name, os.rmdir)


@TOPIC.builtin("directory_files(+Folder, -Names)")
def directory_files(machine: Machine, name: Term, names: Term) -> bool:
    """Names are those of what is in Folder, with `.` and `..`."""
    with file_errors("read", "file", name):
        found = [".", "..", *sorted(os.listdir(path_arg(name)))]
    return machine.unify(names, make_list([atom(text) for text in found]))


@TOPIC.builtin("expand_file_name(+Pattern, -Files)")
def expand_file_name(machine: Machine, pattern: Term, names: Term) -> bool:
    """Files are those that match Pattern, with its `*`, `?` and `[...]`, or Pattern itself if it has none."""
    import glob

    text = expand_home(text_arg(pattern))
    with file_errors("read", "file", pattern):
        found = sorted(glob.glob(text)) if set(text) & set("*?[") else [text]
    return machine.unify(names, make_list([atom(name) for name in found]))


@TOPIC.builtin("tmp_file(+Word, -File)")
def tmp_file(machine: Machine, word: Term, name: Term) -> bool:
    """File is a new name with Word in it, in the folder for temporary files."""
    import tempfile

    base = f"clpfd_{text_arg(word)}_{os.urandom(6).hex()}"
    return machine.unify(name, _name(os.path.join(tempfile.gettempdir(), base)))


@TOPIC.builtin("working_directory(-Old, +New)")
def working_directory(machine: Machine, old: Term, new: Term) -> bool:
    """Old is the current folder, with a final `/`, and New becomes it. They may be one variable."""
    if not machine.unify(old, _name(os.path.join(os.getcwd(), ""))):
        return False
    with file_errors("enter", "directory", new):
        os.chdir(expand_home(text_arg(new)) or ".")
    return True


@TOPIC.builtin("absolute_file_name(+File, -Absolute)")
def absolute_file_name(machine: Machine, name: Term, absolute: Term) -> bool:
    """Absolute names the same File from any folder."""
    return machine.unify(absolute, _name(os.path.abspath(expand_home(path_text(name)))))


@TOPIC.builtin("is_absolute_file_name(+File)")
def is_absolute_file_name(machine: Machine, name: Term) -> bool:
    """The name starts from the root."""
    return os.path.isabs(text_arg(name))


def _name(path: str) -> Term:
    """Prolog parts names by / on every system."""
    return atom(path.replace(os.sep, "/"))


@TOPIC.builtin("getenv(+Name, -Value)")
def getenv(machine: Machine, name: Term, value: Term) -> bool:
    """The environment has a variable of that Name, and the atom Value is its text."""
    found = os.environ.get(text_arg(name))
    return found is not None and machine.unify(value, atom(found))


@TOPIC.builtin("setenv(+Name, +Value)")
@TOPIC.builtin("unsetenv(+Name)")
def setenv(machine: Machine, name: Term, value: Term = None) -> bool:
    """Sets a variable of the environment, or removes it."""
    try:
        if value is None:
            os.environ.pop(text_arg(name), None)
        else:
            os.environ[text_arg(name)] = any_text(value)
    except (OSError, ValueError) as fault:
        raise domain_error("environment_variable", name, str(fault)) from None
    return True
