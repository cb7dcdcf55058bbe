% Sudoku
%
% Fill the grid so that every row, column and 3 by 3 box has the digits 1 to 9.
%
% all_distinct/1 reasons about a whole group at once: if two cells can only be
% 3 or 7, then no other cell of the group can be either. That is often enough
% to solve a puzzle with little or no search.

:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    maplist(all_distinct, Rows),
    maplist(all_distinct, Columns),
    maplist(all_distinct, Boxes),
    labeling([ff], Cells).

% Take three rows at a time, and cut them into three boxes.
boxes([], []).
boxes([Top, Middle, Bottom|Rows], [A, B, C|Boxes]) :-
    cut(Top, Middle, Bottom, [A, B, C]),
    boxes(Rows, Boxes).

cut([], [], [], []).
cut([A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom], [[A,B,C,D,E,F,G,H,I]|Boxes]) :-
    cut(Top, Middle, Bottom, Boxes).

puzzle([[_,6,_, _,_,7, _,4,_],
        [_,_,_, 1,_,2, _,3,9],
        [_,_,_, _,_,_, 5,_,_],
        [_,4,_, _,_,_, _,_,6],
        [_,_,9, _,_,_, 8,_,_],
        [2,_,8, _,_,_, _,5,4],
        [8,_,3, _,_,_, _,_,_],
        [_,_,_, 9,_,_, _,_,8],
        [_,5,_, 6,_,_, _,2,_]]).

show(Rows) :-
    forall(member(Row, Rows),
           format(" ~w ~w ~w  ~w ~w ~w  ~w ~w ~w~n", Row)).

?- puzzle(_Rows), sudoku(_Rows), show(_Rows).

% A proper puzzle has just one solution.
?- aggregate_all(count, (puzzle(_Rows), sudoku(_Rows)), Solutions).
