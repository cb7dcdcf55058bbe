"""The compiler's second pass: a clause, or a goal given to call/1, becomes linked instructions."""

from __future__ import annotations

from itertools import takewhile
from typing import Final, final

from clpfd.arithmetic.compiled import Expression, compile_expression
from clpfd.compiler.analysis import (
    BRANCHES,
    CHECK_REST,
    CUT_TO,
    DETERMINATE,
    MARK,
    PLAIN,
    SOFT_CUT_TO,
    Analysis,
    Goal,
    note_variables,
)
from clpfd.compiler.head_rule import weigh_again
from clpfd.compiler.parameters import localise_parameters
from clpfd.compiler.registers import Allocation
from clpfd.compiler.stepwise import needs_steps, stepwise
from clpfd.machine.announcements import RECOVERED, TRACERS, Announce
from clpfd.machine.clauses import Clause, Code
from clpfd.machine.conditions import NOT_UNIFIABLE, InlinedTest, LikenessTest, Test, make_test
from clpfd.machine.foreign import Deterministic
from clpfd.machine.frames import IN_FRAME, Continuation, Instruction
from clpfd.machine.head_equations import Equated, Named
from clpfd.machine.instructions import (
    PROCEED,
    Built,
    Call,
    CallBuiltin,
    Cut,
    Evaluate,
    Fail,
    Mark,
    Proceed,
    Throw,
    Trust,
    Try,
    Unify,
)
from clpfd.machine.interfaces import Compiler
from clpfd.machine.modules import Database, Module
from clpfd.machine.patterns import NOTHING, Arguments, Pattern, Register, Shared, placed
from clpfd.machine.predicates import Predicate
from clpfd.terms.goals import CUT, FAIL, UNIFY, functor_of_goal
from clpfd.terms.signatures import declared_items
from clpfd.terms.term import COMMA, TRUE, Functor, Struct, Term, Var, deref, functor

_IS: Final = functor("is", 2)
_THROW: Final = functor("throw", 1)
# The library's predicates that end by calling a goal of the program, which may loop through them.
_CALLS_GOAL_LAST: Final = "$call_with_dots +\\ , ; \\ ^ apply cond_t if if_ optional with_mutex".split()


@final
class ClauseCompiler(Compiler):
    def compile_clause(self, clause: Clause, is_tentative: bool) -> Code:
        body = Struct(COMMA, CUT, clause.body, None) if clause.guard is TRUE else clause.body
        return _analysed(clause, body, clause.module).code(is_tentative)

    def compile_goal(self, goal: Term, module: Module) -> Code:
        return _analysed(None, goal, module).code(False)

    def compile_match(self, terms: list[Term], module: Module) -> Code:
        occurrences: list[Var] = []
        for term in terms:
            note_variables(term, occurrences)
        allocation = Allocation(occurrences, len(terms), False, module)
        head = [placed(allocation.pattern(term), position) for position, term in enumerate(terms)]
        return Code(head, -1, PROCEED, allocation.width)

    def localise_parameters(self, whole: Term, body: Term, module: Module) -> None:
        localise_parameters(whole, body, module)

    def note_redefinition(self, database: Database, name: Functor) -> None:
        weigh_again(database, name)


def _analysed(clause: Clause | None, body: Term, module: Module) -> _Emitter:
    emitter = _Emitter(clause, body, module)
    if needs_steps(module, emitter.analysis.plain_goals):
        emitter = _Emitter(clause, stepwise(clause, body, module), module)
    return emitter


def _arguments(goal: Term) -> list[Term]:
    return [deref(argument) for argument in goal.args()] if isinstance(goal, Struct) else []


def _is_guard(goal: Goal) -> bool:
    if goal.kind != PLAIN or goal.module.database.tracer is not None:
        return False
    name = functor_of_goal(goal.term)
    if goal.module.builtin(name) is None or name is NOT_UNIFIABLE:
        return False
    return name is UNIFY or name is _IS or goal.is_test()


def _next_calls(goals: list[Goal], start: int) -> list[list[Term]]:
    """The arguments of the first call on each way through the goals from there on."""
    for index in range(start, len(goals)):
        goal = goals[index]
        if goal.kind == BRANCHES:
            calls = _next_calls(goal.first or [], 0) + _next_calls(goal.second or [], 0)
            if calls:
                return calls
        elif goal.kind == PLAIN and _is_call(goal):
            return [_arguments(goal.term)]
    return []


def _end_of_next_call(goals: list[Goal], start: int) -> int:
    """Where its occurrences end. 0 if something comes first that may not find the clause's frame on top."""
    for index in range(start, len(goals)):
        goal = goals[index]
        if goal.kind == CUT_TO:
            continue
        if goal.kind != PLAIN or goal.module.database.tracer is not None:
            break
        if _is_call(goal):
            return goal.end
        if functor_of_goal(goal.term) is CHECK_REST:
            break
    return 0


def _is_call(goal: Goal) -> bool:
    name = functor_of_goal(goal.term)
    builtin = goal.module.builtin(name)
    is_inlined = isinstance(builtin, (Deterministic, InlinedTest)) or (name is _IS and builtin is not None)
    return not (is_inlined or name is UNIFY or goal.term is FAIL)


def _recovers(branches: Goal) -> bool:
    """Whether the first branch is there to fail, as a condition, a negation or findall/3 may."""
    if isinstance(branches.term, Var):
        return not branches.second or branches.second[0].term is not FAIL
    return branches.collects


@final
class _Emitter:
    def __init__(self, clause: Clause | None, body: Term, module: Module) -> None:
        owner = DETERMINATE.name if clause is None else clause.predicate.functor
        analysis = Analysis(clause is None, owner)
        barrier = Var()
        width = 0
        if clause is not None:
            analysis.note(clause.head)
            width = int(clause.predicate.functor.arity)
        self.clause: Final = clause
        self.analysis: Final = analysis
        self.barrier: Final = barrier
        self.goals: Final = analysis.goals(body, module, barrier)
        self.allocation: Final = Allocation(analysis.occurrences, width, clause is None, module)
        # The instructions that go on to whichever is emitted next.
        self.ends: list[Instruction] = []
        # Placeholders are skipped once it is known what follows them.
        self.returns: Final[list[Continuation]] = []
        self.tests: Final[list[Test]] = []
        # The variables that the last call has left in its frame, for the next to take over.
        self.in_frame: list[Var] = []

    def code(self, is_tentative: bool) -> Code:
        allocation = self.allocation
        allocation.protected = allocation.width if is_tentative else 0
        allocation.aim(_next_calls(self.goals, 0))
        head = [] if self.clause is None else self._head(self.clause)
        cut_register = allocation.house(self.barrier) if self.analysis.is_cut_to(self.barrier) else -1
        start = self._placeholder()
        guards = self._guards() if is_tentative else 0
        allocation.protected = 0
        self._sequence(self.goals[guards:], True)
        for continuation in self.returns:
            continuation.resume = continuation.resume.next or continuation.resume
        for test in self.tests:
            test.otherwise = test.otherwise.next if test.otherwise is not None else None
        assert start.next is not None
        code = Code(head, cut_register, start.next, max(allocation.width, allocation.widest))
        if head and self.clause is not None and self.clause.key(head[0].position) is not None:
            code.expect_key()
        code.cuts_once = cut_register >= 0 and self.analysis.occurrences.count(self.barrier) == 1
        return code

    def _guards(self) -> int:
        """Emit the first goals, as far as they may run before the clause has a choice point. Count them."""
        count = 0
        for goal in self.goals:
            if not _is_guard(goal):
                break
            self.allocation.progress = goal.start
            self._plain(goal)
            self.ends[0].is_guard = True
            count += 1
        return count

    def _head(self, clause: Clause) -> list[Pattern]:
        """A variable that is a whole argument stays in that register. Integer arguments match last."""
        allocation = self.allocation
        integers = clause.predicate.integers if clause.guard is None else 0
        plain: list[tuple[int, Term]] = []
        arithmetic: list[tuple[int, Term]] = []
        for position, argument in enumerate(_arguments(clause.head)):
            if integers >> position & 1:
                arithmetic.append((position, argument))
            elif isinstance(argument, Var) and allocation.is_new(argument):
                allocation.house_at(argument, position)
            else:
                plain.append((position, argument))
        if clause.guard is not None:
            return allocation.one_way(plain + self._guard_patterns(clause.guard))
        opening = [] if integers else self._opening()
        # With other clauses to try, it may fail before the outputs are built.
        patterns = [placed(allocation.pattern(term), held) for held, term in opening if allocation.protected]
        for position, argument in plain:
            allocation.vacate(position)
            patterns.append(placed(allocation.pattern(argument), position))
        patterns += [
            placed(allocation.pattern(term), held) for held, term in opening if not allocation.protected
        ]
        equated: list[tuple[int, Term]] = []
        for position, argument in arithmetic:
            if not (isinstance(argument, Var) and allocation.is_new(argument)):
                equated.append((position, argument))
            elif not allocation.is_void(argument):
                if allocation.protected:
                    allocation.house(argument)
                else:
                    allocation.house_at(argument, position)
                patterns.append(placed(Named(clause, allocation.homes[argument]), position))
        for position, argument in equated:
            if not allocation.is_void(argument):
                patterns.append(placed(Equated(clause, allocation.pattern(argument)), position))
        return patterns

    def _guard_patterns(self, guard: Term) -> list[tuple[int, Term]]:
        """As in SWI-Prolog, Argument = Term at the start of a guard counts as part of the head."""
        found: list[tuple[int, Term]] = []
        for goal in declared_items(guard):
            if not (isinstance(goal, Struct) and goal.functor is UNIFY):
                break
            left, right = _arguments(goal)
            var, term = (left, right) if isinstance(left, Var) else (right, left)
            if not (isinstance(var, Var) and var in self.allocation.homes) or isinstance(term, Var):
                break
            found.append((self.allocation.homes[var], term))
        return found

    def _opening(self) -> list[tuple[int, Term]]:
        """Argument = Term at the start of a body, as in a grammar, is matched with the head."""
        found = self._guard_patterns(self.goals[0].term) if self.goals and _is_guard(self.goals[0]) else []
        del self.goals[: len(found)]
        return found

    def _placeholder(self) -> Instruction:
        placeholder = Instruction()
        self.ends = [placeholder]
        return placeholder

    def _emit(self, instruction: Instruction, goal: Term = None) -> None:
        instruction.width = self.allocation.width
        instruction.goal = goal
        instruction.clause = self.clause
        for end in self.ends:
            end.next = instruction
        self.ends = [instruction]

    def _sequence(self, goals: list[Goal], last: bool) -> None:
        for index, goal in enumerate(goals):
            self.allocation.progress = goal.start
            is_last = last and index == len(goals) - 1
            if goal.kind == PLAIN:
                if not self._plain(goal):
                    self._call(goals, index, last)
            elif goal.kind == BRANCHES:
                self._branches(goal, is_last)
            else:
                barrier = goal.term
                assert isinstance(barrier, Var)
                if goal.kind == MARK:
                    self._emit(Mark(self.allocation.house(barrier)))
                else:
                    self._emit(Cut(self.allocation.homes[barrier], goal.kind == SOFT_CUT_TO))
        if last and self.ends:
            self._emit(Proceed())
            self.ends = []

    def _outliving(self, goal: Goal) -> list[Var]:
        """The variables that first occur in a goal and are used after it."""
        allocation = self.allocation
        inside = dict.fromkeys(self.analysis.occurrences[goal.start : goal.end])
        return [var for var in inside if allocation.is_new(var) and allocation.occurs_from(var, goal.end)]

    def _branches(self, goal: Goal, last: bool) -> None:
        allocation = self.allocation
        allocation.aim(_next_calls([goal], 0))
        for var in self._outliving(goal):  # it must exist whichever branch is taken
            self._emit(Unify(allocation.variable(var), NOTHING))
        before = dict(allocation.homes)
        width, vacant, horizon = allocation.width, dict(allocation.vacant) if last else {}, allocation.horizon
        otherwise = Trust() if goal.needs_choice else Instruction()
        for condition in goal.tests or []:
            self._guard(self._test(condition.term, condition.module), condition.term, otherwise)
        if goal.needs_choice:
            if goal.first:
                self._guard_unification(goal.first[0].term, otherwise)
            commit = goal.term
            saved = max([allocation.homes[var] for var in allocation.live(goal.middle)], default=-1) + 1
            self._emit(Try(otherwise, saved, allocation.house(commit) if isinstance(commit, Var) else -1))
        allocation.horizon = goal.middle if last else horizon
        self._sequence(goal.first or [], last)
        ends = self.ends
        self.ends = [otherwise]
        allocation.homes, allocation.horizon = dict(before), horizon
        if last:
            allocation.start_over(width, allocation.homes, vacant)
        allocation.aim(_next_calls(goal.second or [], 0))
        if goal.module.database.tracer is not None and not goal.module.is_library and _recovers(goal):
            self._emit(Announce({}), RECOVERED)
        self._sequence(goal.second or [], last)
        self.ends = ends + self.ends
        allocation.homes = before

    def _guard(self, test: Test, goal: Term, otherwise: Instruction) -> None:
        test.otherwise = otherwise
        self.tests.append(test)
        self._emit(test, goal)

    def _guard_unification(self, goal: Term, otherwise: Instruction) -> None:
        """Most unifications that fail do so at a glance, with nothing to undo."""
        if isinstance(goal, Struct) and goal.functor is UNIFY:
            homes = self.allocation.homes
            left, right = [
                Register(homes[side]) if isinstance(side, Var) and side in homes else Shared(side)
                for side in _arguments(goal)
            ]
            self._guard(LikenessTest(left, right), goal, otherwise)

    def _plain(self, goal: Goal) -> bool:
        """False if it takes a call."""
        term = goal.term
        name = functor_of_goal(term)
        allocation = self.allocation
        if term is FAIL:
            self._emit(Fail())
            return True
        if goal.module.database.tracer is not None or (
            name in TRACERS and name not in goal.module.predicates
        ):
            self._announce(goal)
        arguments = _arguments(term)
        builtin = goal.module.builtin(name)
        if goal.is_test():
            self._emit(self._test(term, goal.module), term)
        elif name is UNIFY:
            source, target = arguments
            if allocation.is_new(source) or (isinstance(target, Var) and not allocation.is_new(target)):
                source, target = target, source
            self._emit(Unify(allocation.pattern(source), allocation.pattern(target)), term)
        elif name is _IS and builtin is not None:
            target, source = arguments
            expression, operand = self._operand(source, goal.module, True)
            if isinstance(target, Var):
                allocation.progress = goal.end
            self._emit(Evaluate(expression, operand, allocation.pattern(target)), term)
        elif name is _THROW and isinstance(builtin, Deterministic):
            self._emit(Throw(builtin, allocation.pattern(arguments[0])), term)
        elif isinstance(builtin, Deterministic):
            for position in builtin.meta_positions:
                arguments[position] = goal.module.qualify(arguments[position])
            self._emit(
                CallBuiltin(builtin, Arguments([allocation.pattern(item) for item in arguments])), term
            )
        else:
            return False
        return True

    def _keeps_line(self, module: Module, name: Functor) -> bool:
        """Whether a last call needs a frame, by which an error inside the library finds the user's line."""
        if self.clause is None or module.is_library or not self.clause.file:
            return False
        callee = module.resolve(name)
        if not isinstance(callee, Predicate) or not callee.module.is_library:
            return False
        return name.name.name not in _CALLS_GOAL_LAST

    def _call(self, goals: list[Goal], index: int, last: bool) -> None:
        """Unless the goals are the last, other ways join theirs later, and variables must stay in place."""
        allocation, goal = self.allocation, goals[index]
        name, arguments = functor_of_goal(goal.term), _arguments(goal.term)
        allocation.aim([arguments])
        returns = not last or index < len(goals) - 1 or self._keeps_line(goal.module, name)
        new = self._outliving(goal) if returns else []
        new += [var for var in arguments if isinstance(var, Var) and not allocation.is_void(var)]
        fresh = [allocation.house(var) for var in new if allocation.is_new(var)]
        inherited = self.in_frame
        live = list(dict.fromkeys(inherited + allocation.live(goal.end))) if returns else []
        saved = [IN_FRAME] * len(inherited) + [allocation.homes[var] for var in live[len(inherited) :]]
        built, moves = allocation.loads(arguments)
        width = allocation.width
        if last:
            allocation.start_over(0, {}, {})
        allocation.aim(_next_calls(goals, index + 1))
        continuation: Continuation | None = None
        if returns:
            continuation = Continuation(
                saved, Instruction(), self._restored(goals, index, live) if last else saved
            )
            continuation.stays = bool(self.in_frame)
            self.returns.append(continuation)
        call = Call(goal.module.link(name), fresh, continuation, built, moves)
        self._emit(call, goal.term)
        call.width = width
        self.ends = []
        if continuation is not None:
            # The code of call/1 has no line, and with no cycle it is freed at once, with the terms in it.
            continuation.call = None if self.clause is None else call
            self.ends = [continuation.resume]

    def _restored(self, goals: list[Goal], index: int, live: list[Var]) -> list[int]:
        """The registers of the saved variables after a call. The first may wait in the frame instead."""
        allocation, start, end = self.allocation, goals[index].end, _end_of_next_call(goals, index + 1)
        self.in_frame = list(takewhile(lambda var: allocation.occurs_from(var, end), live)) if end else []
        waiting = set(self.in_frame).difference(self.analysis.occurrences[start:end])
        return [IN_FRAME if var in waiting else allocation.house(var) for var in live]

    def _operand(self, term: Term, module: Module, is_result: bool = False) -> tuple[Expression, Pattern]:
        """A term compiled both as arithmetic and as a term."""
        expression = None if self.clause is None else compile_expression(term, self.allocation.homes)
        pattern, dialect = self.allocation.pattern(term), module.arithmetic
        evaluate = None if dialect is None else dialect.result if is_result else dialect.number
        if expression is None or evaluate is not None:
            expression = Built(pattern, expression or Expression(), evaluate)
        return expression, pattern

    def _test(self, term: Term, module: Module) -> Test:
        operands = [self._operand(argument, module) for argument in _arguments(term)]
        patterns = [pattern for _, pattern in operands]
        return make_test(functor_of_goal(term), patterns, [expression for expression, _ in operands])

    def _announce(self, goal: Goal) -> None:
        """Library code stays silent, so that what it does is put down to the user's goal."""
        if goal.module.is_library or functor_of_goal(goal.term).name.name.startswith("$"):
            return
        variables = list(dict.fromkeys(self.analysis.occurrences[goal.start : goal.end]))
        self._emit(Announce({var: self.allocation.variable(var) for var in variables}), goal.term)
