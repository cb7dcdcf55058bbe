% N queens
%
% Place N queens on an N by N board so that none attacks another.
%
% Every row has exactly one queen, so a solution is a list that gives the
% column of the queen in each row. Choosing the variables well has already
% settled one of the three rules.

:- use_module(library(clpfd)).

% The model alone: the caller chooses how to search.
queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    safe(Queens).

safe([]).
safe([Queen|Below]) :-
    no_attack(Below, Queen, 1),
    safe(Below).

% Two queens that are Distance rows apart share a diagonal if their columns
% are just as far apart.
no_attack([], _, _).
no_attack([Other|Others], Queen, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Queen #\= Other - Distance,
    Next is Distance + 1,
    no_attack(Others, Queen, Next).

show(Queens) :-
    length(Queens, N),
    forall(member(Queen, Queens),
           ( forall(between(1, N, Column),
                    ( Column =:= Queen -> write(' Q') ; write(' .') )),
             nl )).

?- queens(8, Queens), label(Queens), show(Queens).

% ff, "first fail", always labels the queen with the fewest columns left.
% Larger boards are hopeless without it.
?- queens(30, Queens), labeling([ff], Queens).

?- aggregate_all(count, (queens(6, _Queens), label(_Queens)), Solutions).
