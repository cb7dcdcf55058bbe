% The knapsack problem
%
% A walker can carry only so much. Which things are worth the most together?
%
% Each thing has a variable that is 1 if it is taken and 0 if not, so that the
% weight and the worth of the load are both weighted sums.

:- use_module(library(clpfd)).

% thing(Name, Weight, Worth)
thing(tent,     11, 20).
thing(stove,     7, 11).
thing(blanket,   6, 12).
thing(water,     9, 19).
thing(bread,     4,  9).
thing(camera,    5,  6).
thing(map,       1,  8).
thing(torch,     2,  5).
thing(book,      3,  2).
thing(raincoat,  4, 10).

best_load(Limit, Taken, Weight, Worth) :-
    findall(Name, thing(Name, _, _), Names),
    maplist(thing, Names, Weights, Worths),
    same_length(Names, Flags),
    Flags ins 0..1,
    scalar_product(Weights, Flags, #=, Weight),
    scalar_product(Worths, Flags, #=, Worth),
    Weight #=< Limit,
    % Solutions come best first, so the first is the one to keep.
    once(labeling([max(Worth)], Flags)),
    pairs_keys_values(Pairs, Names, Flags),
    findall(Name, member(Name-1, Pairs), Taken).

?- best_load(26, Taken, Weight, Worth).
