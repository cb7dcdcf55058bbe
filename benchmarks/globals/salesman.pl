% The shortest round trip through 10 towns, by circuit/1 and element/3. Expect: 306
:- use_module(library(clpfd)).

town(I, X-Y) :- X is I * I * 37 mod 101, Y is I * I * I * 59 mod 103.

distances(Towns, X-Y, Row) :- findall(D, (member(A-B, Towns), D is abs(X - A) + abs(Y - B)), Row).

trip(N, Length) :-
    numlist(1, N, Numbers), maplist(town, Numbers, Towns),
    maplist(distances(Towns), Towns, Rows),
    maplist(element, Nexts, Rows, Legs), circuit(Nexts),
    sum(Legs, #=, Length),
    labeling([ff, min(Length)], Nexts).

main :- trip(10, Length), !, write(Length), nl.
