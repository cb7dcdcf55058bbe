% Domains and propagation

:- use_module(boards).

% A constrained variable has a domain: the values that it can still take.
% A constraint removes those that cannot be part of a solution.

?- X in 1..9, X #> 3, X #\= 6.

% One removal can lead to another. That is propagation, and explain/1 tells
% it as it happens. Watch the last constraint wake the one before it.

?- explain(([X,Y,Z] ins 1..4, X #< Y, Y #< Z)).

% Here are N queens. Each has a row of her own, and her variable is her column.

queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    safe(Queens).

safe([]).
safe([Queen|Below]) :- spares(Below, Queen, 1), safe(Below).

spares([], _, _).
spares([Other|Others], Queen, Rows) :-
    Queen #\= Other,
    abs(Queen - Other) #\= Rows,
    Next is Rows + 1,
    spares(Others, Queen, Next).

% Place the first queen in column 2. A ? marks each value that is left.
% (peek/1 runs a goal and forgets it, which keeps the answer short.)

?- peek((queens(6, Qs), Qs = [2|_], draw_queens(Qs))).

% Place the second too, and the domains shrink again.

?- peek((queens(6, Qs), Qs = [2,4|_], draw_queens(Qs))).

% When propagation has done all that it can, labeling guesses. It tries a
% value and propagates, and if that fails it takes the value away.

?- queens(4, [A,B,C,D]), explain(label([A,B,C,D])), draw_queens([A,B,C,D]).

% So a constraint program has two parts: state the constraints, then label.
