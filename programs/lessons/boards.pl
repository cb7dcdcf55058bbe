% The pictures that the lessons draw. They show the store as it is, solved or not.

:- module(boards, [peek/1, draw_queens/1, draw_square/1, draw_sudoku/1, draw_schedule/1]).

:- meta_predicate peek(0).

% Runs a goal and then forgets it, so that the answer does not list every constraint.
peek(Goal) :-
    \+ \+ Goal.

can_be(Var, Value) :-
    fd_dom(Var, Domain),
    Value in Domain.

% A row for each queen: Q where she stands, ? where she still may, and a dot elsewhere.
draw_queens(Queens) :-
    length(Queens, N),
    forall(member(Queen, Queens), draw_rank(Queen, N)).

draw_rank(Queen, N) :-
    tab(3),
    forall(between(1, N, Column), (square(Queen, Column, Mark), format(" ~w", [Mark]))),
    nl.

square(Queen, Column, Mark) :-
    (   Queen == Column -> Mark = 'Q'
    ;   can_be(Queen, Column) -> Mark = '?'
    ;   Mark = '.'
    ).

% The digits that are known, and dots for the others.
draw_sudoku([]) :-
    draw_rule.
draw_sudoku([A,B,C|Rows]) :-
    draw_rule,
    maplist(draw_digits, [A,B,C]),
    draw_sudoku(Rows).

draw_rule :-
    format("    +-------+-------+-------+~n").

draw_digits(Row) :-
    maplist(digit, Row, Marks),
    format("    | ~w ~w ~w | ~w ~w ~w | ~w ~w ~w |~n", Marks).

draw_square(Cells) :-
    maplist(digit, Cells, Marks),
    format("    ~w ~w ~w~n    ~w ~w ~w~n    ~w ~w ~w~n", Marks).

digit(Cell, Mark) :-
    (   integer(Cell) -> Mark = Cell ; Mark = '.' ).

% A bar for each task(Name, Start, Length): # where it must run, and - where it may.
draw_schedule(Tasks) :-
    maplist(latest_end, Tasks, Ends),
    max_list(Ends, Horizon),
    tab(14),
    forall(( between(1, Horizon, End), Time is End - 1 ), format("~|~w~t~3+", [Time])),
    format("~w~n", [Horizon]),
    forall(member(Task, Tasks), draw_task(Task, Horizon)).

latest_end(task(_, Start, Length), End) :-
    fd_sup(Start, Last),
    End is Last + Length.

draw_task(task(Name, Start, Length), Horizon) :-
    format("    ~w~t~14|", [Name]),
    fd_inf(Start, First),
    fd_sup(Start, Last),
    forall(( between(1, Horizon, End), End =< Last+Length ),
           (   End =< First -> write('   ')
           ;   End > Last, End =< First+Length -> write('###')
           ;   write('---')
           )),
    nl.
