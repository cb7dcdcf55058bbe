% The small examples from the paper on solving functional constraints by
% variable substitution
%
% A constraint is functional if one of its variables is a function of the
% other. clpfd eliminates that variable, and substitutes the function wherever
% it occurs. Run this file with and without --no-elim, and compare.

% Matching a call against this head makes a functional constraint.
p(X) :- X in 1..19.

% Three constraints on two values each. Every value has a partner in every
% constraint, so arc consistency removes nothing; yet there is no solution.
triangle(X, Y, Z) :-
    tuples_in([[X,Y]], [[1,1], [2,2]]),
    tuples_in([[Y,Z]], [[1,2], [2,1]]),
    tuples_in([[Z,X]], [[1,1], [2,2]]).

% A linear equation is functional both ways. Its solutions are evenly spaced,
% so both variables become functions of one parameter.
?- 3*X + 2*Y #= 10, [X,Y] ins 0..10.

% The call posts X #= Z^2+1.
?- p(Z^2+1), findall(Z, indomain(Z), Values).

% A function need not be linear. On positive numbers this one makes X and Y
% equal, so they cannot differ.
?- [X,Y] ins 1..10, X^2 #= Y^2, X #\= Y.

% Once J and K are functions of I, the disequality is about I alone. It is
% always true, so it is gone from the answer.
?- [I,J,K] ins 1..3, I #= J, I #= K+1, J #\= K.

% Substitution finds the contradiction with no search.
?- triangle(X, Y, Z).

% With three variables, each is a function of the other two.
?- [X,Y,Z] ins 1..3, X+Y+Z #= 8, findall([X,Y,Z], label([X,Y,Z]), Tuples).
