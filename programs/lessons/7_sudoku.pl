% How much propagation a sudoku needs

:- use_module(boards).

% In a sudoku, the digits of each row, column and block differ. We leave open
% which constraint says so.

sudoku(Differ, Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    blocks(Rows, Blocks),
    append([Rows, Columns, Blocks], Groups),
    maplist(Differ, Groups).

blocks([], []).
blocks([[],[],[]|Rows], Blocks) :- blocks(Rows, Blocks).
blocks([[A,B,C|Xs], [D,E,F|Ys], [G,H,I|Zs]|Rows], [[A,B,C,D,E,F,G,H,I]|Blocks]) :-
    blocks([Xs,Ys,Zs|Rows], Blocks).

puzzle([[_,_,6, _,_,_, _,5,_],
        [_,_,7, _,2,_, 9,_,1],
        [3,1,_, 4,_,7, _,_,_],
        [_,_,_, 7,4,_, _,_,_],
        [2,_,4, 3,_,8, 7,_,5],
        [_,_,_, _,6,5, _,_,_],
        [_,_,_, 6,_,9, _,8,4],
        [9,_,8, _,1,_, 2,_,_],
        [_,7,_, _,_,_, 1,_,_]]).

?- peek((puzzle(Rows), draw_sudoku(Rows))).

% all_different/1 waits until a cell is known, and then takes its digit from
% the other cells. That fills in a few, and gets stuck.

?- peek((puzzle(Rows), sudoku(all_different, Rows), draw_sudoku(Rows))).

% all_distinct/1 reasons about a whole group. It sees that a digit has only one
% place left, or that two cells need two digits between them. It never guesses.

?- peek((puzzle(Rows), sudoku(all_distinct, Rows), draw_sudoku(Rows))).

% Stronger propagation costs more at each step, and saves steps.
