% Magic series
%
% Find a list that describes itself: its first number says how many 0s it has,
% its second how many 1s, and so on.
%
% global_cardinality/2 counts how often each value occurs. Here the counts are
% the very variables that are counted.

:- use_module(library(clpfd)).

magic_series(N, Series) :-
    length(Series, N),
    Last is N - 1,
    numlist(0, Last, Values),
    pairs_keys_values(Counts, Values, Series),
    global_cardinality(Series, Counts),
    % Two redundant constraints. They change no solution, but save most of the
    % search: the counts add up to N, and so do the values that they count.
    sum(Series, #=, N),
    scalar_product(Values, Series, #=, N),
    label(Series).

?- magic_series(10, Series).

?- findall(_Series, magic_series(4, _Series), All).

?- \+ magic_series(6, _).
