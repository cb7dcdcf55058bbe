% Which variable goes

% If a constraint is functional one way only, there is no choice. X decides
% its square, but a square does not decide X.

?- explain((X in -3..3, Y #= X*X)).

% If it is functional both ways, either variable could go. Each constraint on
% the one that goes must be rewritten, so the store counts their occurrences,
% and eliminates the variable with fewer. Here X is the busy one.

?- explain((X #\= P, X #\= Q, Y #\= R, Y #= X+1)).

% Make Y the busy one, and the same equation is solved the other way.

?- explain((X #\= P, Y #\= Q, Y #\= R, Y #= X+1)).

% Views count as occurrences too, for they must move to the new root. So when
% two stars meet, the smaller joins the larger, as in union-find by size.

?- explain((B #= A+1, C #= A+2, Y #= X+1, A #= X+10)).

% Sometimes neither variable is an integer function of the other. Then both
% go, and a new variable is their root.

?- explain(([X,Y] ins 0..20, 3*X + 5*Y #= 47)).

% The choice never changes the solutions, only the work of finding them.
