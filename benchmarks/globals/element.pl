% Count the quasigroups of orders 4 and 6 in which (a*b)*(b*a) = a, by element/3 on variables. Expect: 8-0
:- use_module(library(clpfd)).

quasigroup(N, Cells) :-
    length(Rows, N), maplist(same_length(Rows), Rows),
    append(Rows, Cells), Cells ins 1..N,
    transpose(Rows, Columns),
    maplist(all_different, Rows), maplist(all_different, Columns),
    append(Columns, Mirrored),
    foldl(law(N, Cells), Cells, Mirrored, 0, _),
    labeling([ff], Cells).

law(N, Cells, AB, BA, Place, Next) :-
    A is Place // N + 1, Next is Place + 1,
    Index #= (AB - 1) * N + BA,
    element(Index, Cells, A).

count(Order, N) :- findall(x, quasigroup(Order, _), Xs), length(Xs, N).

main :- count(4, A), count(6, B), write(A-B), nl.
