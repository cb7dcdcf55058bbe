% The shortest schedule of 8 tasks that share 5 workers, by cumulative/2. Expect: 18
:- use_module(library(clpfd)).

% Each task is Duration-Workers.
work([5-2, 3-3, 4-2, 2-4, 6-3, 3-2, 4-3, 3-4]).

task(Finish, Duration-Workers, task(Start, Duration, End, Workers, _), Start) :-
    Start in 0..25, End #=< Finish.

schedule(Finish) :-
    work(Work), Finish in 0..25,
    maplist(task(Finish), Work, Tasks, Starts),
    cumulative(Tasks, [limit(5)]),
    append(Starts, [Finish], Vars),
    labeling([min(Finish)], Vars).

main :- schedule(Finish), !, write(Finish), nl.
