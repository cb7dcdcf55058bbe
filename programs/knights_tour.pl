% A closed knight's tour
%
% A knight visits every square of the board once, and jumps back to the first.
%
% Number the squares from 1, and give each a variable: the square that comes
% next. circuit/1 says that these form one loop, not several small ones.

:- use_module(library(clpfd)).

tour(N, Nexts) :-
    Squares is N * N,
    numlist(1, Squares, Numbers),
    maplist(jump(N), Numbers, Nexts),
    circuit(Nexts).

% Next is one of the squares that a knight reaches from Square.
jump(N, Square, Next) :-
    findall(Target, move(N, Square, Target), [First|Others]),
    foldl(add_value, Others, First, Domain),
    Next in Domain.

add_value(Value, Domain, Domain \/ Value).

move(N, Square, Target) :-
    member(Down/Across, [1/2, 2/1, 2/(-1), 1/(-2), -1/(-2), -2/(-1), -2/1, -1/2]),
    Row is (Square - 1) // N + Down,
    Column is (Square - 1) mod N + Across,
    Row >= 0, Row < N,
    Column >= 0, Column < N,
    Target is Row * N + Column + 1.

% Follow the tour from square 1, and print on each square when it is visited.
show(N, Nexts) :-
    path(Nexts, 1, Path),
    forall(nth1(Square, Nexts, _),
           ( nth1(Step, Path, Square),
             format("~|~t~d~4+", [Step]),
             ( Square mod N =:= 0 -> nl ; true ) )).

path(Nexts, Square, [Square|Path]) :-
    nth1(Square, Nexts, Next),
    ( Next =:= 1 -> Path = [] ; path(Nexts, Next, Path) ).

?- tour(6, _Nexts), label(_Nexts), show(6, _Nexts).

% A 3 by 3 board has no tour.
% No jump even leaves its centre.
?- \+ tour(3, _).
