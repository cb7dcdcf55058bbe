% Colouring the map of South America
%
% Countries that share a border need different colours. Four colours are enough
% for any map. Are three enough for this one?

:- use_module(library(clpfd)).

% Each border is listed once.
borders(brazil,    [argentina, bolivia, colombia, french_guiana, guyana, paraguay,
                    peru, suriname, uruguay, venezuela]).
borders(argentina, [bolivia, chile, paraguay, uruguay]).
borders(bolivia,   [chile, paraguay, peru]).
borders(peru,      [chile, colombia, ecuador]).
borders(colombia,  [ecuador, venezuela]).
borders(guyana,    [suriname, venezuela]).
borders(suriname,  [french_guiana]).

border(A, B) :- borders(A, Neighbours), member(B, Neighbours).

colouring(Count, Map) :-
    setof(Country, Other^(border(Country, Other) ; border(Other, Country)), Countries),
    pairs_keys_values(Map, Countries, Colours),
    Colours ins 1..Count,
    % Not forall/2: it would undo each constraint as soon as it had posted it.
    findall(A-B, border(A, B), Borders),
    maplist(differ(Map), Borders),
    label(Colours).

differ(Map, A-B) :-
    memberchk(A-ColourA, Map),
    memberchk(B-ColourB, Map),
    ColourA #\= ColourB.

show(Map) :-
    transpose_pairs(Map, ByColour),
    group_pairs_by_key(ByColour, Groups),
    forall(member(Colour-Countries, Groups), format("~d: ~w~n", [Colour, Countries])).

% Argentina, Bolivia, Brazil and Paraguay all touch each other.
?- \+ colouring(3, _).

?- colouring(4, _Map), show(_Map).
