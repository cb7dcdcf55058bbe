"""Dates as terms, as text and as the seconds of get_time/1."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta, timezone
from time import localtime

from clpfd.builtins.io.arguments import write_to
from clpfd.builtins.io.writing import write
from clpfd.builtins.text.forms import any_text, text_arg
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import choice_arg, integer_arg, number_arg, wrong_type
from clpfd.terms.errors import domain_error
from clpfd.terms.term import FALSE, TRUE, Atom, Struct, Term, Var, atom, compound, deref, functor

TOPIC = Topic("Dates and times", __name__)

_DAY, _MOMENT = functor("date", 3), functor("date", 9)
_UNKNOWN = atom("-")
_FIELDS = "year month day hour minute second utc_offset time_zone daylight_saving".split()


@contextmanager
def _in_range(time: Term) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, OverflowError) as fault:
        raise domain_error("time", time, str(fault)) from None


def _at(seconds: Term, west: Term) -> datetime:
    """The clock so many seconds west of Greenwich, or with None the local one."""
    zone = None if west is None else timezone(timedelta(seconds=-integer_arg(west)))
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=number_arg(seconds))).astimezone(zone)


def _moment(date: Term) -> datetime:
    """A field past its range carries over, so adding to the day moves a date on."""
    if not (isinstance(date, Struct) and date.functor in (_DAY, _MOMENT)):
        raise wrong_type("time", date)
    fields = [deref(field) for field in date.args()] + [0, 0, 0, Var(), _UNKNOWN]
    year, month, day, hour, minute = (integer_arg(field) for field in fields[:5])
    years, month = divmod(month - 1, 12)
    passed = timedelta(days=day - 1, hours=hour, minutes=minute, seconds=number_arg(fields[5]))
    clock, west, name = datetime(year + years, month + 1, 1) + passed, fields[6], fields[7]
    if isinstance(west, Var) and name is not atom("UTC"):
        return clock.astimezone()
    offset = timedelta(seconds=0 if isinstance(west, Var) else -integer_arg(west))
    is_named = isinstance(name, Atom) and name is not _UNKNOWN
    return clock.replace(tzinfo=timezone(offset, any_text(name)) if is_named else timezone(offset))


def _zone(moment: datetime, is_local: bool) -> list[Term]:
    """The last three fields of date/9."""
    offset = moment.utcoffset()
    west = -int(offset.total_seconds()) if offset else 0
    if not is_local:
        return [west, _UNKNOWN, _UNKNOWN]
    return [west, atom(moment.tzname() or "-"), TRUE if localtime(moment.timestamp()).tm_isdst else FALSE]


def _iso_8601(text: str) -> datetime:
    if re.fullmatch(r"\d{4}-\d{2,3}", text):
        found = datetime.strptime(text, "%Y-%m" if len(text) == 7 else "%Y-%j")
        if found.year != int(text[:4]):
            raise ValueError("the year has no such day")
        return found
    return datetime.fromisoformat(text)


def _rfc_1123(text: str) -> datetime:
    from email.utils import parsedate_to_datetime

    return parsedate_to_datetime(text)


@TOPIC.builtin("parse_time(+Text, -Seconds)")
@TOPIC.builtin("parse_time(+Text, ?Format, -Seconds)")
def parse_time(machine: Machine, text: Term, *results: Term) -> bool:
    """Text is in the Format `iso_8601` or `rfc_1123`, and in UTC unless it names a zone. Fails on other text.

    ?- parse_time('2024-02-29T13:05+01:00', Seconds).
    Seconds = 1709208300.0.
    """
    wanted = results[0] if len(results) == 2 else Var()
    for name, parse in (("iso_8601", _iso_8601), ("rfc_1123", _rfc_1123)):
        if isinstance(wanted, Var) or choice_arg(wanted, "time_format", ("iso_8601", "rfc_1123")) == name:
            with suppress(ValueError, OverflowError):
                moment = parse(any_text(text))
                seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
                return machine.unify(wanted, atom(name)) and machine.unify(results[-1], seconds)
    return False


@TOPIC.builtin("stamp_date_time(+Seconds:number, -Date, +Zone:nonvar)")
def stamp_date_time(machine: Machine, seconds: Term, date: Term, zone: Term) -> bool:
    """Date is date(Year, Month, Day, Hour, Minute, Second, Offset, ZoneName, IsSummer) in the Zone `local` or
    `'UTC'`, or at an Offset, which counts seconds west of Greenwich.

    ?- stamp_date_time(1709208300, Date, 'UTC').
    Date = date(2024, 2, 29, 12, 5, 0.0, 0, 'UTC', -).
    """
    name = "" if isinstance(zone, int) else choice_arg(zone, "timezone", ("local", "UTC"))
    with _in_range(seconds):
        at = _at(seconds, {"local": None, "UTC": 0}.get(name, zone))
        rest = [0, zone, _UNKNOWN] if name == "UTC" else _zone(at, name == "local")
    fields = at.year, at.month, at.day, at.hour, at.minute, at.second + at.microsecond / 1e6
    return machine.unify(date, compound("date", *fields, *rest))


@TOPIC.builtin("date_time_stamp(+Date, -Seconds)")
def date_time_stamp(machine: Machine, date: Term, seconds: Term) -> bool:
    """Date is date(Year, Month, Day), or date/9, and is local with no Offset. Fields carry over."""
    with _in_range(date):
        moment = _moment(date)
        given = date.args()[6:] if isinstance(date, Struct) else []
        if given and isinstance(deref(given[0]), Var):
            for field, value in zip(given, _zone(moment, deref(given[1]) is not atom("UTC")), strict=True):
                if isinstance(deref(field), Var):
                    machine.unify(field, value)
        return machine.unify(seconds, moment.timestamp())


@TOPIC.solutions("date_time_value(?Key, +Date, ?Value)")
def date_time_value(machine: Machine, key: Term, date: Term, value: Term) -> list[tuple[Term, Term, Term]]:
    """Key is `year`, `month`, `day`, `hour`, `minute`, `second`, `utc_offset`, `time_zone`,
    `daylight_saving`, `date` for date/3 or `time` for time/3.
    """
    if not (isinstance(date, Struct) and date.functor in (_DAY, _MOMENT)):
        raise wrong_type("time", date)
    fields = date.args()
    values = {**dict(zip(_FIELDS, fields, strict=False)), "date": compound("date", *fields[:3])}
    if date.functor is _MOMENT:
        values["time"] = compound("time", *fields[3:6])
    return [(atom(name), date, found) for name, found in values.items() if deref(found) is not _UNKNOWN]


@TOPIC.builtin("day_of_the_week(+Date, -Day)")
def day_of_the_week(machine: Machine, date: Term, day: Term) -> bool:
    """Day is 1 for Monday, up to 7 for Sunday.

    ?- day_of_the_week(date(2024, 2, 29), Day).
    Day = 4.
    """
    with _in_range(date):
        return machine.unify(day, _moment(date).isoweekday())


@TOPIC.builtin("format_time(+Sink, +Template, +Time)")
@TOPIC.builtin("format_time(+Sink, +Template, +Time, +Locale)")
def format_time(machine: Machine, sink: Term, template: Term, time: Term, locale: Term = None) -> bool:
    """Writes seconds or a date to Sink, as in format/3, by a Template of C's strftime such as `%F %H:%M`.

    It also takes `%:z`, `%+`, and `%3f` for three digits of the fraction. Locale must be `posix`.
    """
    if locale is not None:
        choice_arg(locale, "locale", ("posix",))
    with _in_range(time):
        moment = _at(time, None) if isinstance(time, (int, float)) else _moment(time)
        offset = moment.strftime("%z")
        own = {"%:z": f"{offset[:3]}:{offset[3:5]}", "%+": "%c", "%s": str(int(moment.timestamp() // 1))}

        def filled(found: re.Match[str]) -> str:
            digits = f"{moment.microsecond:06}000"
            return digits[: int(found[1])] if found[1] else own.get(found[0], found[0])

        text = moment.strftime(re.sub(r"%(?:(\d)f|:z|.)", filled, text_arg(template)))
    return write_to(machine, sink, lambda: write(machine, text))
