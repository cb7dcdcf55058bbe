% Job shop scheduling
%
% Each job is a series of steps, and each step needs one machine for some
% hours. A machine does one step at a time. How soon can all jobs be done?
%
% The variables are the starting times. min(End) makes labeling go on looking
% for better schedules until it has proved that there is none.

:- use_module(library(clpfd)).

job(chair, [saw-3, lathe-2, paint-2]).
job(desk,  [saw-2, paint-1, lathe-4]).
job(shelf, [lathe-4, saw-3, paint-1]).
job(bench, [paint-3, lathe-1, saw-2]).

schedule(Steps, End) :-
    findall(Job-Plan, job(Job, Plan), Jobs),
    End in 0..28,
    maplist(job_steps(End), Jobs, StepsByJob),
    append(StepsByJob, Steps),
    maplist(one_at_a_time(Steps), [saw, lathe, paint]),
    maplist(timing, Steps, Starts, _),
    labeling([min(End)], [End|Starts]).

job_steps(End, Job-Plan, Steps) :-
    foldl(step(Job), Plan, Steps, 0, Done),
    Done #=< End.

% A step starts once the one before it is done.
step(Job, Machine-Hours, step(Job, Machine, Start, Hours), Ready, Done) :-
    Start #>= Ready,
    Done #= Start + Hours.

one_at_a_time(Steps, Machine) :-
    include(uses(Machine), Steps, Own),
    maplist(timing, Own, Starts, Durations),
    serialized(Starts, Durations).

uses(Machine, step(_, Machine, _, _)).

timing(step(_, _, Start, Hours), Start, Hours).

% One line for each machine, and one letter for each hour.
show(Steps, End) :-
    forall(member(Machine, [saw, lathe, paint]),
           ( format("~w~7|", [Machine]),
             forall(between(1, End, Hour), show_hour(Steps, Machine, Hour)),
             nl )).

show_hour(Steps, Machine, Hour) :-
    (   member(step(Job, Machine, Start, Hours), Steps),
        Start < Hour, Hour =< Start + Hours
    ->  sub_atom(Job, 0, 1, _, Letter), write(Letter)
    ;   write('.')
    ).

?- once(schedule(_Steps, End)), show(_Steps, End).
