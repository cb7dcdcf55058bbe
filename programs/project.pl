% Planning a project with a small crew
%
% Some tasks must wait for others, and each needs some of the workers for some
% days. How soon can the house be finished?
%
% cumulative/2 keeps the number of workers in use within the limit on every day.

:- use_module(library(clpfd)).

% work(Name, Days, Workers, TasksThatComeFirst)
work(foundation, 3, 3, []).
work(drains,     2, 2, []).
work(walls,      4, 3, [foundation]).
work(garden,     4, 1, [drains]).
work(roof,       3, 2, [walls]).
work(plumbing,   3, 2, [walls, drains]).
work(wiring,     2, 1, [walls]).
work(windows,    1, 2, [walls]).
work(painting,   2, 2, [roof, wiring, windows]).

plan(Crew, Tasks, Finish) :-
    findall(task(_, Days, _, Workers, Name), work(Name, Days, Workers, _), Tasks),
    Finish in 0..24,
    maplist(in_order(Tasks, Finish), Tasks, Starts),
    cumulative(Tasks, [limit(Crew)]),
    once(labeling([min(Finish)], [Finish|Starts])).

in_order(Tasks, Finish, task(Start, _, End, _, Name), Start) :-
    Start in 0..24,
    End #=< Finish,
    work(Name, _, _, Earlier),
    maplist(ends_by(Tasks, Start), Earlier).

ends_by(Tasks, Time, Name) :-
    memberchk(task(_, _, End, _, Name), Tasks),
    End #=< Time.

% A bar for each task, drawn with the number of its workers.
show(Tasks) :-
    forall(member(task(Start, Days, _, Workers, Name), Tasks),
           ( Digit is 0'0 + Workers,
             format("~w~12|~*c~*c~n", [Name, Start, 0'., Days, Digit]) )).

?- plan(4, _Tasks, Days), show(_Tasks).

% What would a fifth worker save?
?- plan(5, _, Days).
