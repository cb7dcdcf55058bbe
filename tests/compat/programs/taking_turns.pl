% Tabled predicates that feed each other one answer at a time.
:- table even/1, odd/1.
even(N) :- odd(M), M < 3000, N is M + 1.
even(0).
odd(N) :- even(M), N is M + 1.

% The second read of an unfinished table comes only late.
:- table low/1, high/1.
low(N) :- high(M), M < 9, N is M + 1.
low(N) :- high(6), high(M), M < 9, N is M + 100.
low(0).
high(N) :- low(N).

go :-
    aggregate_all(count, even(_), Count), writeln(Count),
    setof(N, low(N), Low), writeln(Low).
