% Count the rosters of 4 people for 6 days, by global_cardinality/2 on rows and columns. Expect: 19170
:- use_module(library(clpfd)).

roster(Days, Shifts) :-
    length(Rows, 4), maplist(person(Days), Rows), Rows = [[0|_], [2|_]|_],
    transpose(Rows, Columns), maplist(day, Columns),
    append(Rows, Shifts), labeling([ff], Shifts).

person(Days, Row) :-
    length(Row, Days), Off in 1..2, Nights in 1..2,
    global_cardinality(Row, [0-Off, 1-_, 2-Nights]).

day(Column) :- global_cardinality(Column, [0-1, 1-2, 2-1]).

main :- findall(x, roster(6, _), Xs), length(Xs, N), write(N), nl.
