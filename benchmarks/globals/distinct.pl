% Find 4,000 diagonal Latin squares of order 7, by all_distinct/1. Expect: 4000
:- use_module(library(clpfd)).

square(N, Cells) :-
    length(Rows, N), maplist(same_length(Rows), Rows),
    append(Rows, Cells), Cells ins 1..N,
    Rows = [First|_], numlist(1, N, First),
    transpose(Rows, Columns), reverse(Rows, Flipped),
    maplist(nth1, First, Rows, Falling), maplist(nth1, First, Flipped, Rising),
    append([[Falling, Rising], Rows, Columns], Lines),
    maplist(all_distinct, Lines),
    labeling([ff], Cells).

main :- findall(x, limit(4000, square(7, _)), Xs), length(Xs, N), write(N), nl.
