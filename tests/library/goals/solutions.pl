aggregate_all(count, price(_,_,_), N).
aggregate_all(count, fail, N).
aggregate_all(sum(P), price(_,_,P), S).
aggregate_all(sum(P*2.0), price(_,_,P), S).
aggregate_all(sum(P), fail, S).
aggregate_all(sum(N), price(N,_,_), S).
aggregate_all(max(P), price(_,_,P), M).
aggregate_all(min(P*2), price(_,_,P), M).
aggregate_all(max(P), fail, M).
aggregate_all(min(P), fail, M).
aggregate_all(max(N), price(N,_,_), M).
aggregate_all(min(N), price(N,_,_), M).
aggregate_all(max(P-N), price(N,_,P), M).
aggregate_all(max(X), member(X, [1+2]), M).
aggregate_all(max(X), member(X, [a]), M).
aggregate_all(max(P, N), price(N,_,P), M).
aggregate_all(min(P, N), price(N,_,P), M).
aggregate_all(max(P, N), fail, M).
aggregate_all(bag(P), price(_,_,P), B).
aggregate_all(set(P), price(_,_,P), S).
aggregate_all(bag(P), fail, B).
aggregate_all(set(P), fail, S).
aggregate_all(r(count, sum(P), max(P)), price(_,_,P), R).
aggregate_all(count-bag(N), price(N,drink,_), R).
aggregate_all(r(count, sum(P)), fail, R).
aggregate_all(r(max(P)), fail, R).
aggregate_all(r(max(N),min(P,N)), price(N,_,P), R).
aggregate_all(foo, true, R).
aggregate_all(T, true, R).
aggregate_all(foo(bar), true, R).
aggregate_all(count, G, R).
aggregate_all(bag(X), Y^member(X-Y, [1-2]), R).
aggregate_all(count, K, price(_,K,_), N).
aggregate_all(sum(P), P, price(_,_,P), N).
aggregate_all(bag(N), K, price(N,K,_), B).
aggregate_all(max(P), K, price(_,K,P), M).
aggregate_all(count, K, fail, N).
aggregate(count, N^P^price(N,K,P), C).
aggregate(sum(P), N^price(N,K,P), S).
aggregate(max(P), N^K^price(N,K,P), M).
aggregate(max(P, N), price(N,K,P), M).
aggregate(count, fail, C).
aggregate(bag(N), P^price(N,K,P), B).
aggregate(set(P), N^K^price(N,K,P), S).
aggregate(r(count, min(P)), N^price(N,K,P), R).
aggregate(count, price(N,drink,P), C).
aggregate(max(N), K^P^price(N,K,P), M).
aggregate(count, P, N^K^price(N,K,P), C).
aggregate(sum(P), N, price(N,K,P), S).
foreach(member(X, [1,2]), integer(X)).
foreach(member(X, [1,a]), integer(X)).
foreach(fail, fail).
foreach(member(X, [1,2]), member(X, L)).
foreach(member(X, [1,2]), Y = X).
foreach(member(X, [1,1]), Y = X).
(foreach(between(1, 3, I), Y #\= I), Y in 1..4).
foreach(member(X, [a,b]), member(Y, [1,2])).
limit(2, member(X, [a,b,c])).
limit(0, true).
limit(5, member(X, [a,b])).
limit(-1, true).
limit(a, true).
limit(N, true).
limit(infinite, member(X, [a,b])).
limit(1, repeat).
offset(1, member(X, [a,b,c])).
offset(0, member(X, [a])).
offset(3, member(X, [a])).
offset(-1, true).
call_nth(member(X, [a,b,c]), N).
call_nth(member(X, [a,b,c]), 2).
call_nth(true, 0).
call_nth(true, -1).
call_nth(true, a).
call_nth(true, 2).
distinct(member(X, [a,b,a,c])).
distinct(K, price(N,K,P)).
distinct(X, member(X, [A,B,f(A),f(B)])).
distinct(member(X, [1,1.0,1])).
reduced(member(X, [a,a,b])).
order_by([asc(P)], price(N,K,P)).
order_by([desc(P),asc(N)], price(N,K,P)).
order_by([asc(K),desc(P)], price(N,K,P)).
order_by([], true).
order_by([up(X)], true).
order_by([desc(P)], price(N,_,P)).
group_by(K, N, price(N,K,_), B).
findnsols(2, X, member(X, [a,b,c,d,e]), L).
findnsols(2, X, member(X, [a,b,c,d]), L).
findnsols(2, X, fail, L).
findnsols(0, X, member(X, [a]), L).
findnsols(2, X, between(1, inf, X), L).
findnsols(2, X, (member(X, [a,b,c]), X \== c), L).
findnsols(2, X, member(X, [a,b,c]), L, T).
findnsols(-1, X, true, L).
findnsols(a, X, true, L).
findnsols(count(1), X, member(X, [a,b]), L).
aggregate_all(max(X, W), member(X-W, [1-a,1-b]), M).
aggregate_all(min(X, W), member(X-W, [1-a,1-b]), M).
aggregate(max(X, W), member(X-W, [1+1-a,1-b]), M).
(L = [A,B], foreach(between(1, 2, I), nth1(I, L, I))).
foreach(between(1, 2, I), J is I+1).
distinct(X, (member(X, [a,b,a]), distinct(Y, member(Y, [a,a])))).
(findnsols(1, X, X in 1..2, [Y]), fd_dom(Y, D)).
