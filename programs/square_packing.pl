% Tiling a rectangle with squares
%
% Nine squares, all of different sizes, fill a rectangle of 33 by 32 exactly.
%
% Each square has variables for its corner, and disjoint2/1 keeps them apart.

:- use_module(library(clpfd)).

tiling(Sizes, Width, Height, Squares) :-
    maplist(square(Width, Height), Sizes, Squares, Xs, Ys),
    disjoint2(Squares),
    % Seen from below, the squares are tasks that share the height. This is
    % redundant, but it refutes a bad choice of Xs before any Y is chosen.
    maplist(as_task, Xs, Sizes, Tasks),
    cumulative(Tasks, [limit(Height)]),
    label(Xs),
    label(Ys).

square(Width, Height, Size, square(X, Size, Y, Size), X, Y) :-
    X #>= 0, X + Size #=< Width,
    Y #>= 0, Y + Size #=< Height.

as_task(Start, Size, task(Start, Size, _, Size, _)).

show(Squares) :-
    forall(member(square(X, Size, Y, _), Squares),
           format("size ~d at (~d, ~d)~n", [Size, X, Y])).

?- tiling([18, 15, 14, 10, 9, 8, 7, 4, 1], 33, 32, _Squares), show(_Squares).
