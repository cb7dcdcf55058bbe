% Nonogram
%
% Shade cells so that each row and column has runs of the given lengths, in
% that order, with gaps between them.
%
% A clue such as [2,1] describes the lines that match 0*110+10*. An automaton
% recognises such a pattern, and automaton/3 makes it a constraint.

:- use_module(library(clpfd)).

nonogram(RowClues, ColumnClues, Rows) :-
    same_length(RowClues, Rows),
    maplist(same_length(ColumnClues), Rows),
    transpose(Rows, Columns),
    maplist(line, RowClues, Rows),
    maplist(line, ColumnClues, Columns),
    append(Rows, Cells),
    label(Cells).

% The states are numbers. A gap is added at the end, so that every run has one after it.
line(Clue, Cells) :-
    phrase(runs(Clue, 0, Last), Arcs),
    append(Cells, [0], Padded),
    automaton(Padded, [source(0), sink(Last)], Arcs).

% Before each run, and after the last, there may be any number of blanks.
runs([], State, State) -->
    [arc(State, 0, State)].
runs([Length|Lengths], State, Last) -->
    [arc(State, 0, State)],
    run(Length, State, Next),
    runs(Lengths, Next, Last).

% So many shaded cells, and then one blank.
run(Length, State, Last) -->
    { Next is State + 1 },
    (   { Length =:= 0 }
    ->  [arc(State, 0, Next)],
        { Last = Next }
    ;   [arc(State, 1, Next)],
        { Shorter is Length - 1 },
        run(Shorter, Next, Last)
    ).

puzzle([[1], [2], [3,1], [4,2], [5,3], [1], [10], [2,2,2], [6]],
       [[1,1], [2,2], [3,3], [4,1,1], [9], [3], [3,1,1], [2,3], [1,2], [1]]).

show(Rows) :-
    forall(member(Row, Rows),
           ( forall(member(Cell, Row), ( Cell =:= 1 -> write('##') ; write(' .') )),
             nl )).

?- puzzle(_Across, _Down), nonogram(_Across, _Down, _Rows), show(_Rows).
