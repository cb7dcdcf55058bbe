% What arc consistency misses

% Propagation looks at one constraint at a time. It keeps a value if the other
% variables of that constraint have values to go with it. When nothing more can
% be removed, the store is arc consistent. That does not mean it has a solution.

routes([A,B,C,D]) :-
    [A,B,C,D] ins 1..9,
    B #= A+2,
    C #= B+3,
    D #= A+5,
    C #\= D.

% With elimination off, every value has its support, and all looks well.

?- set_prolog_flag(elimination, false), routes([A,B,C,D]).

% Only search finds the trouble, and it finds it again for each value of A.

?- routes([A,B,C,D]), explain(label([A,B,C,D])).

% Substitution sees that C and D are the same function of A. It needs no
% search, however large the domains are.

?- set_prolog_flag(elimination, true), explain(routes([A,B,C,D])).

% When a program says only "false", ask why. The domains are not to blame.

?- why(routes(_)).

% Substitution does not replace search. These constraints are not functional,
% so nothing is eliminated, and their conflict stays hidden until labeling.

pigeons([X,Y,Z]) :-
    [X,Y,Z] ins 1..2,
    X #\= Y,
    Y #\= Z,
    X #\= Z.

?- explain((pigeons(Birds), label(Birds))).

% all_distinct/1 looks at all three at once, and would have failed at once.
