% Magic squares
%
% Arrange 1 to N*N in a square so that all rows, all columns and both diagonals
% have the same sum.

:- use_module(library(clpfd)).

magic_square(N, Rows) :-
    length(Rows, N),
    maplist(same_length(Rows), Rows),
    append(Rows, Cells),
    Largest is N * N,
    Cells ins 1..Largest,
    all_different(Cells),
    % The N rows share the total of all the numbers, so the sum is known.
    Sum is N * (Largest + 1) // 2,
    transpose(Rows, Columns),
    diagonal(Rows, Falling),
    reverse(Rows, Flipped),
    diagonal(Flipped, Rising),
    append([[Falling, Rising], Rows, Columns], Lines),
    maplist(adds_up_to(Sum), Lines),
    label(Cells).

adds_up_to(Sum, Line) :- sum(Line, #=, Sum).

diagonal(Rows, Cells) :- foldl(cell_at, Rows, Cells, 1, _).

cell_at(Row, Cell, Column, Next) :-
    nth1(Column, Row, Cell),
    Next is Column + 1.

show(Rows) :-
    forall(member(Row, Rows),
           ( forall(member(Cell, Row), format("~|~t~d~4+", [Cell])), nl )).

?- magic_square(4, _Rows), show(_Rows).

% There is only one square of order 3, but it can be turned and mirrored.
?- aggregate_all(count, magic_square(3, _), Squares).
