% Fibonacci numbers, by head arithmetic
%
% In clpfd, matching a call against a head makes equations where both sides
% are arithmetic. The call fib(N-1, F1) meets the head fib(N, F1+F2) as
% numbers, not as terms, so the definition reads as it does in a textbook.
%
% Other Prologs compare N-1 and 0 as terms, and cannot run this file.

fib(0, 0).
fib(1, 1).
fib(N, F1+F2) :-
    N #> 1,
    fib(N-1, F1),
    fib(N-2, F2).

% The same idea in linear time: carry the last two numbers along.
fast_fib(N, F) :-
    steps(N, 0, 1, F).

steps(0, F, _, F).
steps(N+1, A, B, F) :-
    N #>= 0,
    B #> 0,
    Sum #= A + B,
    steps(N, B, Sum, F).

?- fib(10, F).

?- fast_fib(100, F).

% An equation has no direction, so the definition also runs backwards.
?- fast_fib(N, 6765).
