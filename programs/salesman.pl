% The travelling salesman
%
% Find the shortest round trip through all the towns.
%
% Each town has a variable for the town that comes next. element/3 looks up the
% length of that leg in the town's row of the table. The length is a function
% of the next town, so clpfd keeps it as a view, and never searches on it.

:- use_module(library(clpfd)).

distances([[ 0, 29, 20, 21, 16, 31, 40],
           [29,  0, 15, 29, 28, 40, 22],
           [20, 15,  0, 15, 14, 25, 31],
           [21, 29, 15,  0,  4, 12, 42],
           [16, 28, 14,  4,  0, 16, 41],
           [31, 40, 25, 12, 16,  0, 45],
           [40, 22, 31, 42, 41, 45,  0]]).

shortest_trip(Route, Length) :-
    distances(Rows),
    maplist(element, Nexts, Rows, Legs),
    circuit(Nexts),
    sum(Legs, #=, Length),
    once(labeling([min(Length)], Nexts)),
    route(Nexts, 1, Route).

route(Nexts, Town, [Town|Route]) :-
    nth1(Town, Nexts, Next),
    ( Next =:= 1 -> Route = [1] ; route(Nexts, Next, Route) ).

?- shortest_trip(Route, Length).
