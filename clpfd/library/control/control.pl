% Control

%! apply(:Goal, +Arguments)
%  Calls Goal with the list of Arguments added.
apply(Goal, Arguments) :-
    Call =.. [call, Goal|Arguments],
    call(Call).

%! setup_call_cleanup(:Setup, :Goal, :Cleanup)
%  Runs Setup once, then Goal. Cleanup runs when Goal has no more solutions, is cut or throws.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    '$call_cleanup'(Goal, Cleanup).

%! call_cleanup(:Goal, :Cleanup)
%  As setup_call_cleanup/3, with nothing to set up.
call_cleanup(Goal, Cleanup) :-
    '$call_cleanup'(Goal, Cleanup).

%! catch_with_backtrace(:Goal, ?Catcher, :Recovery)
%  As catch/3.
catch_with_backtrace(Goal, Catcher, Recovery) :-
    catch(Goal, Catcher, Recovery).

%! call_with_time_limit(+Seconds, :Goal)
%  The first solution of Goal. Throws `time_limit_exceeded` if it takes longer than Seconds.
call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  setup_call_cleanup('$set_alarm'(Seconds, Alarm), once(Goal), '$remove_alarm'(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%! call_time(:Goal, -Time)
%! call_time(:Goal, -Time, -Result)
%  Time is a dict with the `cpu` and `wall` seconds and the `inferences` that Goal has taken to each solution.
%  With Result, which is `true` or `false`, it also succeeds if Goal has none.
call_time(Goal, Time) :- call_time(Goal, Time, true).
call_time(Goal, Time, Result) :-
    readings(Before),
    ( call(Goal) *-> Result = true ; Result = false ),
    spent_since(Before, [Cpu, Inferences, Wall]),
    Time = time{cpu:Cpu, inferences:Inferences, wall:Wall}.

readings([Cpu, Inferences, Wall]) :- statistics(cputime, Cpu), statistics(inferences, Inferences), get_time(Wall).

spent_since(Before, Spent) :- readings(After), maplist(plus, Before, Spent, After).

%! time(:Goal)
%  Calls Goal, and prints on standard error the time that it has taken to each solution, or to fail.
time(Goal) :-
    readings(Start),
    (   catch(Goal, Ball, (print_time(Start), throw(Ball)))
    *-> print_time(Start)
    ;   print_time(Start),
        fail
    ).

print_time(Start) :-
    spent_since(Start, [Cpu, Steps, Wall]),
    comment("~D steps, ~3f CPU in ~3f seconds", [Steps, Cpu, Wall]).

%! statistics
%  Prints the time and memory used so far.
statistics :-
    statistics(cputime, Cpu),
    statistics(memory, [Bytes, _]),
    comment("~3f seconds of CPU time, ~d MB", [Cpu, Bytes >> 20]).

comment(Template, Arguments) :- flush_output(user_output), format(user_error, "% ~@~n", format(Template, Arguments)).

%! retractall(:Head)
%  Removes every clause whose head unifies with Head. An unknown predicate becomes dynamic.
retractall(Head) :-
    '$make_dynamic'(Head),
    \+ ( retract((Head :- _)), fail ).

%! bagof(?Template, :Goal, -List)
%  As findall/3, but fails if Goal has no solution, and gives one List for each binding of the
%  variables of Goal that are not in Template. `Variable^Goal` leaves a variable out of those.
bagof(Template, Goal, List) :-
    '$free_variables'(Template, Goal, Free),
    (   Free == []
    ->  findall(Template, Goal, Found),
        Found \== [],
        List = Found
    ;   findall(Free-Template, Goal, Pairs),
        '$group_by_witness'(Pairs, Groups),
        member(Free-List, Groups)
    ).

%! setof(?Template, :Goal, -Set)
%  As bagof/3, with each list sorted and without duplicates.
setof(Template, Goal, Set) :-
    bagof(Template, Goal, List),
    sort(List, Set).

%! ^(?Variable, :Goal)
%  Calls Goal. In bagof/3 and setof/3, says that the values of Variable do not matter.
_^Goal :-
    call(Goal).

%! '$lengths'(-List, +Known, -Length)
'$lengths'([], Length, Length).
'$lengths'([_|Tail], Known, Length) :-
    Next is Known + 1,
    ( var(Length), \+ fd_var(Length) -> true ; Length in Next..sup ),
    '$lengths'(Tail, Next, Length).

%! main
%  Calls the program's main/1 with the command's arguments, for `:- initialization(main, main).`
main :-
    (   current_predicate(Module:main/1)
    ->  argument_list(Arguments),
        Module:main(Arguments)
    ;   existence_error(procedure, main/0)
    ).

%! abort
%  Ends the query, by throwing `'$aborted'`.
abort :- throw('$aborted').
