% Bin packing
%
% Pack items of given weights into as few bins as possible.
%
% Each item is a variable for its bin. Reification turns "this item is in that
% bin" into a variable that is 0 or 1, and the load of a bin is a weighted sum
% of those.

:- use_module(library(clpfd)).

% Try one bin, then two, and so on: the first number that works is the least.
pack(Weights, Capacity, Contents) :-
    length(Weights, Most),
    between(1, Most, Count),
    packing(Weights, Capacity, Count, Places),
    label(Places),
    !,
    pairs_keys_values(Pairs, Places, Weights),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Contents).

packing(Weights, Capacity, Count, Places) :-
    same_length(Weights, Places),
    Places ins 1..Count,
    numlist(1, Count, Bins),
    maplist(load(Weights, Places), Bins, Loads),
    Loads ins 0..Capacity,
    % This follows from the rest, but it lets propagation see wasted room early.
    sum_list(Weights, Total),
    sum(Loads, #=, Total),
    foldl(no_bin_skipped, Places, 0, _).

load(Weights, Places, Bin, Load) :-
    maplist(is_in(Bin), Places, Flags),
    scalar_product(Weights, Flags, #=, Load).

is_in(Bin, Place, Flag) :- Flag #<==> (Place #= Bin).

% The bins are all alike, so an item that opens a new bin may as well open the next.
no_bin_skipped(Place, Opened, NowOpened) :-
    Place #=< Opened + 1,
    NowOpened #= max(Opened, Place).

% Putting each item into the first bin with room would take five bins here.
?- pack([11, 10, 9, 7, 7, 6, 6, 5, 5, 5, 5, 4], 20, Bins).
