"""What the command does with its files: run goals, answer queries, or start the REPL."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial

from clpfd.cli.console import Console
from clpfd.cli.options import Options
from clpfd.cli.status import ERROR, SIGNALLED, complain
from clpfd.cli.stopping import Terminated, stoppable
from clpfd.host.collector import tune_garbage_collector
from clpfd.program.loader import Loaded, sources_of
from clpfd.session.session import Session, Settings, Source
from clpfd.terms.errors import Halt, Overdue
from clpfd.terms.term import Term, atom, from_args, make_list

_MAIN = atom("main")


def run_command(options: Options) -> int:
    """The exit status."""
    tune_garbage_collector()
    with ExitStack() as stack:
        session = _start(options, stack)
        stack.callback(session.close)
        console = session.display = _console(options, session)
        try:
            return _run(session, console, options)
        except Halt as halt:
            return halt.status or (ERROR if session.had_error else 0)
        except Terminated as ending:
            return complain("terminated", SIGNALLED + ending.number)
        except Overdue:  # even its report could not be written
            return complain("out of time, while nothing read the output")


def _start(options: Options, stack: ExitStack) -> Session:
    settings = Settings._make(getattr(options, name) for name in Settings._fields)
    if not options.explain and options.html is None:
        return Session(settings)

    from clpfd.session.recording import RecordingSession

    session = RecordingSession(settings)
    if options.explain:
        streams = session.machine.streams
        session.narration = streams.user_error if options.json else streams.user_output
    if options.html is not None:
        _save_page(options.html, "")  # a page that cannot be written is reported before the work, not after
        stack.enter_context(session.recording_page(partial(_save_page, options.html)))
    return session


def _save_page(path: str, page: str) -> None:
    try:
        with open(path, "w" if page else "a", encoding="utf-8") as file:
            file.write(page)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from None


def _console(options: Options, session: Session) -> Console:
    if not options.json:
        return Console(session.machine)

    from clpfd.cli.json_console import JsonConsole

    return JsonConsole(session.machine)


def _run(session: Session, console: Console, options: Options) -> int:
    with stoppable(session, options.progress):
        programs: list[Loaded] = []
        if options.run:
            sources_of(session.machine).will_ask = lambda line: True
        for path in options.files:
            program = session.load(Source(path))
            if program is None:
                return ERROR
            programs.append(program)
        if options.run or options.goals or options.queries or options.toplevel or _main_goal(programs):
            succeeded = _run_batch(session, options, programs)
            return ERROR if session.had_error else 0 if succeeded else 1

    from clpfd.cli.repl import run_repl

    return run_repl(session, console, options)


def _run_batch(session: Session, options: Options, programs: list[Loaded]) -> bool:
    """Stops at the first goal that fails."""
    limit = options.count or (None if options.all else 1)
    is_script = _main_goal(programs) is not None and not (options.goals or options.queries)
    if (options.run or is_script) and not _run_programs(session, options, programs, limit):
        return False
    for text in options.goals:
        if not _prove(session, text, "-g"):
            return False
    for text in options.queries:
        query = session.parse(text, "-e")
        if query is None or not session.answer(query, limit):
            return False
    return options.toplevel in (None, "halt") or _prove(session, options.toplevel, "-t")


def _prove(session: Session, text: str, source: str) -> bool:
    goal = session.parse(text, source)
    return goal is not None and session.prove(goal.term, goal.written)


def _run_programs(session: Session, options: Options, programs: list[Loaded], limit: int | None) -> bool:
    """Do what the files themselves ask for. A query whose answer is `false` is no failure of the run."""
    queries = [query for program in programs for query in program.queries] if options.run else []
    for index, query in enumerate(queries):
        if index:
            session.display.end_query()
        session.display.show_query(query)
        session.answer(query, limit)
    if queries:
        return True
    main = _main_goal(programs)
    if main is None and any(_MAIN in program.initialized for program in programs):
        return True  # loading has run it already
    if main is None or session.machine.database.strip_module(main)[1] is _MAIN:
        return _run_main(session, main or _MAIN)
    return session.prove(main)


def _run_main(session: Session, goal: Term) -> bool:
    """Call main/0, or else main/1 with the arguments after `--`."""
    module = session.machine.database.strip_module(goal)[0]
    if module.own(_MAIN.functor(0)) is not None:
        return session.prove(goal)
    if module.own(_MAIN.functor(1)) is not None:
        arguments = make_list([atom(text) for text in session.settings.arguments])
        return session.prove(module.qualify(from_args(_MAIN, [arguments])))
    session.report_error("nothing to run: the program has no ?- queries and no main/0; try -g GOAL")
    return False


def _main_goal(programs: list[Loaded]) -> Term | None:
    """The goal of the last initialization(Goal, main)."""
    return next((program.main for program in reversed(programs) if program.main is not None), None)
