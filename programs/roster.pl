% A duty roster
%
% Four nurses cover a week. Every day needs two on the day shift and one at night.
%
% The roster is a matrix. Its columns are counted by global_cardinality/2, and
% its rows must be accepted by an automaton that holds the rules on rest.

:- use_module(library(clpfd)).

shift(0, '-').
shift(1, day).
shift(2, night).

roster(Rows) :-
    length(Rows, 4),
    maplist(week, Rows),
    transpose(Rows, Days),
    maplist(covered, Days),
    % Any nurse could have any row, so keep only the rosters whose rows are in order.
    lex_chain(Rows),
    append(Days, Shifts),
    label(Shifts).

covered(Day) :- global_cardinality(Day, [0-1, 1-2, 2-1]).

week(Shifts) :-
    length(Shifts, 7),
    % To be fair, everyone has one or two days off, and one or two nights.
    [Off, Nights] ins 1..2,
    global_cardinality(Shifts, [0-Off, 1-_, 2-Nights]),
    % A night is followed by a day off, or by one more night and then a day off.
    automaton(Shifts,
              [source(rested), sink(rested), sink(one_night), sink(two_nights)],
              [arc(rested, 0, rested), arc(rested, 1, rested), arc(rested, 2, one_night),
               arc(one_night, 0, rested), arc(one_night, 2, two_nights),
               arc(two_nights, 0, rested)]).

show(Rows) :-
    forall(member(Row, Rows),
           ( maplist(shift, Row, Names),
             forall(member(Name, Names), format("~|~t~w~6+", [Name])),
             nl )).

?- roster(_Rows), show(_Rows).
