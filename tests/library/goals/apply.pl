maplist(even, [2,4]).
maplist(even, [2,3]).
maplist(=(a), L).
maplist(even, foo).
maplist(G, [1]).
maplist(G, []).
maplist(3, [1]).
maplist(succ, [1,2], L).
maplist(succ, L, [1,2]).
maplist(succ, [1], [2,3]).
maplist(=, A, B).
maplist(between(1, 2), [X,Y]).
maplist(add, [1,2], [3,4], L).
maplist(plus, L, [1], [3]).
maplist(add, [1], [2], [3], L).
include(even, [1,2,3,4], L).
include(even, [], L).
include(=(a), [X,b], L).
include(even, [1,2], [1]).
include(even, foo, L).
exclude(even, [1,2,3,4], L).
exclude(=(a), [X,b], L).
partition(even, [1,2,3,4], I, E).
partition(even, [], I, E).
partition([X,O]>>compare(O,X,2), [1,2,3,2], L, E, G).
partition([_,foo]>>true, [1], L, E, G).
convlist(half, [1,2,3,4], L).
convlist(half, [], L).
foldl(add, [1,2,3], 0, S).
foldl(add, [], 0, S).
foldl(add, [1,2], [3,4], 0, S).
foldl(add, [1], [2], [3], 0, S).
foldl(add, [1], [2], [3], [4], 0, S).
foldl(add, [1], [], 0, S).
foldl([X,A,[X|A]]>>true, L, [], R).
scanl(add, [1,2,3], 0, L).
scanl(add, [], 0, L).
scanl(add, [1,2], [3,4], 0, L).
scanl(add, [1], [2], [3], 0, L).
scanl(add, [1], [2], [3], [4], 0, L).
call([X]>>(X = 1), Y).
call([X,Y]>>(Y is X+1), 1, Z).
call([X]>>succ(X), 1, Y).
call([]>>true).
call([]>>succ, 1, Y).
call([X]>>true).
call([X,Y]>>true, 1).
maplist([X]>>(X = Y), [A,B]).
maplist({Y}/[X]>>(X = Y), [A,B]).
maplist(Y/[X]>>(X = Y), [A,B]).
maplist([Y]/[X]>>(X = Y), [A,B]).
maplist({Y,Z}/[X]>>(X = Y-Z), [A,B]).
call(foo>>true, 1).
call(P>>true, 1).
call([X]>>G, 1).
call([X]>>member(X, [1,2]), Y).
call([X]>>(member(X, [1,2]), !), Y).
call(f(Y)/[X]>>(X = Y), A).
call({X}/p(X)>>true).
call({X}/member(X, [1,2])).
call({X}/between(X), 1, 1).
call({}/[X]>>(X = Y), 1).
call({}/succ, 1, Y).
call([A,B,C,D,E,F,G]>>(G = A+B+C+D+E+F), 1, 2, 3, 4, 5, 6, S).
call([a]>>true, b).
(X in 1..3, maplist([Y]>>(Y = X), [A]), (fd_var(A) -> R = constrained ; R = free)).
(X in 1..3, call([Y]>>(Y = 2), X)).
is_lambda([X]>>true).
is_lambda({Y}/[X]>>true).
is_lambda(foo).
is_lambda(X).
