% Making change
%
% Pay an amount with as few coins as possible.
%
% Taking the largest coin that fits works for most real currencies, but not for
% all sets of coins. The model does not care.

:- use_module(library(clpfd)).

% Counts says how many there are of each coin.
change(Coins, Amount, Counts) :-
    same_length(Coins, Counts),
    Counts ins 0..Amount,
    scalar_product(Coins, Counts, #=, Amount).

fewest(Coins, Amount, Counts) :-
    change(Coins, Amount, Counts),
    sum(Counts, #=, Total),
    once(labeling([min(Total)], Counts)).

?- fewest([50, 20, 10, 5, 2, 1], 88, Counts).

% The largest coin first would give 25 and five 1s.
?- fewest([25, 10, 1], 30, Counts).

% The same model counts the ways to pay...
?- aggregate_all(count, (change([20, 10, 5, 2], 50, _Counts), label(_Counts)), Ways).

% ...and finds the amounts that cannot be paid at all.
?- findall(_Amount,
           ( between(1, 30, _Amount),
             \+ (change([7, 5], _Amount, _Counts), label(_Counts)) ),
           Unpayable).
