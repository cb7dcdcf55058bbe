% SEND + MORE = MONEY
%
% Each letter stands for a different digit, and no number starts with 0.
%
% A constraint program has two parts. The model says what a solution is, and
% propagation at once removes values that cannot be in one. Labeling then
% tries the values that are left.

:- use_module(library(clpfd)).

puzzle([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    Letters = [S,E,N,D,M,O,R,Y],
    Letters ins 0..9,
    all_different(Letters),
    S #\= 0,
    M #\= 0,
                 1000*S + 100*E + 10*N + D
    +            1000*M + 100*O + 10*R + E
    #= 10000*M + 1000*O + 100*N + 10*E + Y.

solve(Sum) :-
    puzzle(Sum),
    term_variables(Sum, Letters),
    label(Letters).

?- solve(Sum).

% With no search at all, propagation finds three letters and narrows the others.
?- puzzle([S,_E,_,_] + [M,O,_,_] = _), fd_dom(_E, ValuesOfE).
