% Langford's problem
%
% Arrange two 1s, two 2s, ... two Ns in a row, with one number between the 1s,
% two between the 2s, and so on.
%
% The variables are the places of the numbers. The second K is always K+1 places
% after the first: a functional constraint. So clpfd eliminates half of the
% variables before the search begins.

:- use_module(library(clpfd)).

langford(N, Row) :-
    numlist(1, N, Numbers),
    maplist(pair, Numbers, Firsts, Seconds),
    append(Firsts, Seconds, Places),
    Length is 2 * N,
    Places ins 1..Length,
    all_different(Places),
    label(Firsts),
    append(Numbers, Numbers, Both),
    pairs_keys_values(Placed, Places, Both),
    keysort(Placed, InOrder),
    pairs_values(InOrder, Row).

pair(K, First, Second) :- Second #= First + K + 1.

?- langford(4, Row).

?- langford(8, Row).

% There is a solution only if N leaves 0 or 3 when divided by 4.
?- \+ langford(5, _).
