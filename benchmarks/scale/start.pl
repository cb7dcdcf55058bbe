% Start, load a small file and answer. Expect: [2,4,6]
:- use_module(library(clpfd)).

double(X, Y) :- Y #= 2*X.

main :- maplist(double, [1,2,3], Ys), write(Ys), nl.
