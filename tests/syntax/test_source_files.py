"""A file gives the same clauses however it was saved."""

import pytest

from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader
from clpfd.syntax.source import read_source
from clpfd.syntax.writer import write_term

TEXT = "% prix en €\ngröße(café, 'Œuf').\n\nb :-\n    c.\n"
CLAUSES = [(2, "größe(café,'Œuf')"), (4, "b:-c")]

VARIANTS = {
    **{name: TEXT.encode(name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]},
    "utf-16-le without a mark": TEXT.encode("utf-16-le"),
    "utf-16-be without a mark": TEXT.encode("utf-16-be"),
    "utf-16-be with a mark": ("\ufeff" + TEXT).encode("utf-16-be"),
    "two encodings": TEXT[:12].encode("cp1252") + TEXT[12:].encode(),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "CR CR LF": TEXT.replace("\n", "\r\r\n").encode(),
    "no final newline": TEXT.rstrip().encode(),
    "Ctrl-Z at the end": TEXT.encode() + b"\x1a",
    "no-break spaces": TEXT.replace(" ", "\xa0").replace(".", ".\xa0").encode(),
    "zero-width spaces": TEXT.replace(" ", " \u200b").encode(),
    "files joined with their marks": TEXT.replace("b :-", "\ufeffb :-").encode(),
    "#! line": TEXT.replace("% prix en €", "#!/usr/bin/env clpfd").encode("utf-8-sig"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_way_of_saving_reads_the_same(variant, tmp_path):
    path = tmp_path / "mon fichier.pl"
    path.write_bytes(VARIANTS[variant])
    operators = Operators()

    clauses = iter(Reader(read_source(path), operators).read, None)

    assert [(clause.line, write_term(clause.term, operators, quoted=True)) for clause in clauses] == CLAUSES


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"\x7fELF\x02\x01\x01" + bytes(200), "not a text file"),
        (b"PK\x03\x04" + bytes(range(256)), "not a text file"),
        (b"\xff\xfea", "not a text file"),
        (b"{\\rtf1\\ansi p(a).}", "plain text"),
    ],
)
def test_what_is_not_text_is_refused(content, reason, tmp_path):
    path = tmp_path / "program.pl"
    path.write_bytes(content)

    with pytest.raises(OSError, match=reason):
        read_source(path)
