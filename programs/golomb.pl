% Golomb rulers
%
% Put marks on a ruler so that no two pairs of marks are the same distance
% apart. How short can the ruler be?

:- use_module(library(clpfd)).

golomb(Count, Marks) :-
    length(Marks, Count),
    Longest is Count * Count,
    Marks ins 0..Longest,
    Marks = [0, Second|_],
    chain(Marks, #<),
    phrase(distances(Marks), Distances),
    all_different(Distances),
    % A ruler read from its other end is a ruler too. Keep one of each such pair.
    reverse(Marks, [Length, LastButOne|_]),
    Second #< Length - LastButOne,
    labeling([min(Length)], Marks).

distances([]) --> [].
distances([Mark|Later]) -->
    distances_from(Later, Mark),
    distances(Later).

distances_from([], _) --> [].
distances_from([Other|Others], Mark) -->
    { Distance #= Other - Mark, Distance #> 0 },
    [Distance],
    distances_from(Others, Mark).

?- once(golomb(6, Marks)).
