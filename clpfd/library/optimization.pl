% Optimisation

%! minimize(:Goal, ?Cost)
%  Goal has its solution with the least Cost, which each solution must decide. Goal is called again
%  and again, each time with Cost below the best so far.
%
%  ?- X in 1..9, minimize((member(K, [3,7]), X #> K, indomain(X)), X).
%  X = 4,
%  K = 3.
minimize(Goal, Cost) :-
    best_of(Goal, Cost, minimize).

%! maximize(:Goal, ?Value)
%  As minimize/2, for the greatest Value.
maximize(Goal, Value) :-
    best_of(Goal, Value, maximize).

best_of(Module:Goal, Value, Name) :-
    labeling_goal(Goal, Options, Vars),
    \+ predicate_property(Module:Goal, number_of_clauses(_)),
    !,
    Objective =.. [Name, Value],
    labeling([Objective|Options], Vars).
best_of(Goal, Value, Name) :-
    '$cost'(Name, Value, cost(Cost, Sign)),
    descend(search(Goal, Goal, cost(Cost, Sign), none), none, none, proved(Least, Solution)),
    Cost = Least,
    Goal = Solution.

labeling_goal(Goal, _, _) :- var(Goal), !, fail.
labeling_goal(label(Vars), [], Vars).
labeling_goal(labeling(Options, Vars), Options, Vars) :-
    is_list(Options),
    \+ ( member(Option, Options), \+ plain_option(Option) ).

plain_option(Option) :-
    atom(Option),
    memberchk(Option, [leftmost, ff, ffc, min, max, dom_w_deg, free, up, down, step, enum, bisect]).

%! '$optimise'(+Costs, +Task, -Flag)
%  Label so that the solutions come by rising Costs, each given as cost(Var, Sign).
%  Task is task(Options, Vars, WantsOne, Deadline).
'$optimise'(Costs, Task, Flag) :-
    (   arg(3, Task, true)
    ->  once(best_first(Costs, none, Task, Ending))
    ;   best_first(Costs, none, Task, Ending)
    ),
    Flag = Ending.

best_first([], Lead, Task, optimality) :-
    label_from(Lead, Task).
best_first([Cost|Costs], Lead, Task, Flag) :-
    '$minimize'(Task, Cost, Outcome),
    after(Outcome, [Cost|Costs], Lead, Task, Flag).

label_from(none, task(Options, Vars, _, _)) :-
    labeling(Options, Vars).
label_from(lead(Kind, Values, Effort, Cost), Task) :-
    '$label'(Task, lead(Kind, Values, Effort, Cost)).

after(proved(Best, Lead), Costs, _, Task, Flag) :-
    at_or_past(Best, #>, Costs, Lead, Task, Flag).
after(unproved(Best, Lead), Costs, _, Task, success) :-
    at_or_past(Best, #\=, Costs, Lead, Task, _).
after(late(Best, Lead), [cost(Cost, _)|_], _, Task, success) :-
    #(Cost) #= Best,
    once(label_from(Lead, Task)).
after(late, _, Lead, Task, Flag) :-
    (   Lead = lead(_, Values, _, _)
    ->  arg(2, Task, Values),
        Flag = success
    ;   Flag = time_out
    ).
% Goals that wait on the variables need the machine, so the search restarts after each solution.
after(woken, [Cost|Costs], Lead, Task, Flag) :-
    Task = task(Options, Vars, _, Deadline),
    Cost = cost(Var, _),
    fd_inf(Var, Low),
    descend(search(labeling(Options, Vars), Vars, Cost, Deadline), none, floor(Low, 0), Result),
    (   Result = proved(Best, _)
    ->  Outcome = proved(Best, none)
    ;   Result = late(Best, Values)
    ->  Outcome = late(Best, lead(follow, Values, 0, Best))
    ;   Outcome = late
    ),
    after(Outcome, [Cost|Costs], Lead, Task, Flag).

at_or_past(Best, Past, [cost(Cost, Sign)|Costs], Lead, Task, Flag) :-
    (   #(Cost) #= Best,
        best_first(Costs, Lead, Task, Flag)
    ;   call(Past, #(Cost), Best),
        best_first([cost(Cost, Sign)|Costs], none, Task, Flag)
    ).

% Restart a goal below the best cost so far, which is none or Cost-Solution, until it fails.
descend(Search, Known, Floor, Result) :-
    (   better(Search, Known, Found)
    ->  go_on(Found, Search, Known, Floor, Result)
    ;   Known \== none,
        ending(Known, proved, Result)
    ).

% While the cost creeps, also try from below. No solution costs less than Low, and Gap doubles.
go_on(late, _, Known, _, Result) :-
    !,
    ending(Known, late, Result).
go_on(Best-Solution, Search, Earlier-_, floor(Low, Gap), Result) :-
    integer(Low),
    Earlier-Best =< max(1, (Best-Low) // 8),
    Low < Best-1,
    !,
    Above is min(Low+Gap, (Low+Best) div 2) + 1,
    (   better(Search, Above-_, Found)
    ->  go_on(Found, Search, Best-Solution, floor(Low, Gap), Result)
    ;   Wider is 2*Gap+1,
        descend(Search, Best-Solution, floor(Above, Wider), Result)
    ).
go_on(Found, Search, _, Floor, Result) :-
    descend(Search, Found, Floor, Result).

ending(none, late, late).
ending(Cost-Solution, Name, Result) :-
    '$incumbent'(none, []),
    Result =.. [Name, Cost, Solution].

better(search(Goal, Template, Cost, none), Known, Found) :-
    !,
    findall(Solution, first_below(Known, Goal, Template, Cost, Solution), [Found]).
better(search(Goal, Template, Cost, Deadline), Known, Found) :-
    '$seconds_left'(Deadline, Seconds),
    catch(call_with_time_limit(Seconds, better(search(Goal, Template, Cost, none), Known, Found)),
          time_limit_exceeded,
          ( '$seconds_left'(Deadline, Left), Left =< 0 -> Found = late ; throw(time_limit_exceeded) )).

first_below(Known, Goal, Template, cost(Cost, Sign), Value-Template) :-
    ( Known = Best-_ -> #(Cost) #< Best ; true ),
    once(Goal),
    (   integer(Cost)
    ->  Value = Cost
    ;   throw(error(instantiation_error, context(_, 'each solution must decide the expression to optimise')))
    ),
    Shown is Sign*Value,
    strip_module(Template, _, Plain),
    '$incumbent'(Shown, Plain).
