% Count the closed knight's tours of a 5 by 6 board, by circuit/1. Expect: 16
:- use_module(library(clpfd)).

tour(Height, Width, Nexts) :-
    Squares is Height * Width, numlist(1, Squares, Numbers),
    maplist(jump(Height, Width), Numbers, Nexts),
    circuit(Nexts), labeling([ff], Nexts).

jump(Height, Width, Square, Next) :-
    findall(Target,
            ( member(Down, [-2,-1,1,2]), member(Across, [-2,-1,1,2]), abs(Down) =\= abs(Across),
              Row is (Square - 1) // Width + Down, Row >= 0, Row < Height,
              Column is (Square - 1) mod Width + Across, Column >= 0, Column < Width,
              Target is Row * Width + Column + 1 ),
            Targets),
    list_to_fdset(Targets, Set), Next in_set Set.

main :- findall(x, tour(5, 6, _), Xs), length(Xs, N), write(N), nl.
