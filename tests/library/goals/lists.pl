member(X, [a,b,c]).
member(b, [a,b,c]).
member(a, L).
member(X, []).
member(X, foo).
member(X, [a|foo]).
memberchk(b, [a,b,b]).
memberchk(f(X), [g(1),f(2),f(3)]).
memberchk(z, [a]).
memberchk(a, L).
memberchk(a, [b|T]).
memberchk(a, foo).
memberchk(a, [b|foo]).
memberchk(a, [a|foo]).
memberchk(f(X,b), [f(1,a),f(2,b)]).
memberchk(1, [1.0,2]).
memberchk(a, [b,X,a]).
memberchk("s", [s,"s"]).
(dif(X, a), memberchk(X, [a,b])).
(X in 3..5, memberchk(X, [1,4,5])).
(X in 3..5, memberchk(1, [X,Y])).
append([a], [b], L).
append(X, Y, [a,b]).
append(X, [c], [a,b,c]).
append(X, Y, Z).
append([a|b], [], L).
append([a], b, L).
append([[a],[],[b,c]], L).
append([X,Y], [a,b]).
append(L, [a]).
append([[a]|T], L).
append(foo, L).
append([], L).
append([[a],b], L).
prefix(P, [a,b]).
prefix([a], [a,b]).
prefix([a], L).
select(X, [a,b,c], R).
select(b, [a,b,c], R).
select(x, L, [1,2]).
select(X, L, R).
select(a, [], R).
select(a, [a,b], [b]).
selectchk(b, [a,b,b], R).
selectchk(x, L, [1]).
selectchk(z, [a], R).
select(b, [a,b,b], z, L).
select(X, [a,b], z, L).
select(X, L, z, [z,y,z]).
selectchk(b, [a,b,b], z, L).
nextto(X, Y, [1,2,3]).
nextto(a, b, L).
nextto(1, Y, [1]).
delete([a,b,a], a, L).
delete([f(1),X,g(2)], f(_), L).
delete([], a, L).
delete(L, a, R).
delete([a,b], X, L).
delete(foo, a, L).
nth0(1, [a,b,c], E).
nth0(I, [a,b,c], E).
nth0(I, [a,b,a], a).
nth0(3, [a,b,c], E).
nth0(-1, [a], E).
nth0(a, [a], E).
nth0(2, L, x).
nth0(I, L, x).
nth0(1.0, [a,b], E).
nth0(1, [a|b], E).
nth0(0, foo, E).
nth0(1+1, [a,b,c], E).
nth0(8, [a|T], x).
nth1(1, [a,b,c], E).
nth1(0, [a,b,c], E).
nth1(I, [a,b,c], E).
nth1(-1, [a], E).
nth1(a, [a], E).
nth1(2, L, x).
nth1(I, [], E).
nth1(I, [a|T], x).
nth0(1, [a,b,c], E, R).
nth0(I, [a,b,c], E, R).
nth0(1, L, x, [a,b]).
nth0(I, L, x, [a,b]).
nth0(-1, [a], E, R).
nth0(a, [a], E, R).
nth1(2, [a,b,c], E, R).
nth1(I, [a,b], E, R).
nth1(0, [a], E, R).
nth1(-1, [a], E, R).
nth1(3, L, x, [a,b]).
nth1(I, L, x, [a]).
nth1(a, [a], E, R).
last([a,b,c], X).
last([], X).
last(L, x).
last([a|b], X).
proper_length([a,b], N).
proper_length([a|_], N).
proper_length(foo, N).
same_length([a,b], L).
same_length(L, [a,b]).
same_length(A, B).
same_length([a], [a,b]).
reverse([a,b,c], L).
reverse(L, [a,b]).
reverse([], L).
reverse(A, B).
reverse([a|T], [b,a]).
reverse(foo, L).
reverse([a,b], [X|Y]).
reverse([a|b], L).
permutation([1,2,3], P).
permutation(P, [1,2,3]).
permutation([1,2], [2,1]).
permutation([], P).
permutation(A, B).
permutation([1], P).
permutation([1,2], [X|T]).
permutation([1|T], [2,1]).
permutation([1,2], [1]).
permutation(foo, P).
permutation([1], foo).
permutation([a|T], B).
permutation([a|b], P).
flatten([a,[b,[c,[]]],d], L).
flatten([], L).
flatten(a, L).
flatten(X, L).
flatten([X,[Y|T]], L).
flatten([a|b], L).
flatten([[]], L).
flatten([a,[b]], [a,[b]]).
flatten(["s",f([x])], L).
flatten([a], [X|T]).
clumped([a,a,b,a,c,c], L).
clumped([], L).
clumped([X,X,Y], L).
max_member(M, [a,f(x),3]).
max_member(M, []).
max_member(M, [1,1.0]).
min_member(M, [b,a,2]).
min_member(M, []).
max_member(a, [a,b]).
max_member(@=<, M, [1,3,2]).
max_member(>=, M, [1,3,2]).
min_member(@=<, M, [2,1,3]).
min_member(>=, M, [2,1,3]).
max_member(=<, M, [1,1.0]).
min_member(=<, M, [1,1.0]).
sum_list([1,2,3], S).
sum_list([], S).
sum_list([1,2.5], S).
sum_list([1+2,3*4], S).
sum_list([a], S).
sum_list([X], S).
sum_list([1], 1.0).
sumlist([1,2], S).
sum_list([100000000000000000000,1], S).
max_list([1,3,2], M).
max_list([], M).
max_list([1,2.5], M).
max_list([1+2], M).
max_list([1+2,1], M).
max_list([a,1], M).
max_list([X,1], M).
min_list([3,1,2], M).
min_list([], M).
min_list([1.5,2], M).
min_list([2,a], M).
numlist(1, 5, L).
numlist(3, 3, L).
numlist(3, 2, L).
numlist(3, 1, L).
numlist(-2, 1, L).
numlist(a, 2, L).
numlist(1, N, L).
numlist(1, 2.0, L).
numlist(1, 1+1, L).
numlist(1, 3, [A|B]).
is_set([a,b]).
is_set([a,b,a]).
is_set([X,Y]).
is_set([a|_]).
is_set(foo).
is_set([1,1.0]).
list_to_set([a,b,a,X,Y,X,1,1.0], S).
list_to_set([], S).
list_to_set(L, S).
list_to_set(foo, S).
list_to_set([f(1),f(2),f(1)], S).
intersection([a,b,c,a], [c,a], L).
intersection([], [a], L).
intersection([X], [a], L).
intersection([a], [a], []).
union([a,b,c], [c,d], L).
union([], [a], L).
union([a,a], [], L).
subset([a,b], [b,c,a]).
subset([z], [a]).
subset([], []).
subset([X], [a,b]).
subtract([a,b,c,a], [a], L).
subtract([], [a], L).
subtract([X,b], [a], L).
transpose([[1,2,3],[4,5,6]], T).
transpose([], T).
transpose([[]], T).
transpose([[],[]], T).
transpose([[1],[2,3]], T).
transpose(M, [[1]]).
transpose([[1],X], T).
transpose([a], T).
transpose(foo, T).
transpose([[X,Y]], T).
transpose([[1]|R], T).
predsort(by_length, [ccc,a,bb,dd,e], L).
predsort(compare, [c,a,b,a], L).
predsort(compare, [], L).
predsort(compare, [a], L).
predsort(by_length, [aa,b,cc,d,eee,ff,g], L).
predsort([_,_,_]>>fail, [a,b], L).
L = [X,Y], L ins 1..2, flatten([[X],[[Y]]], F), reverse(F, R), nth1(1, R, 2).
(numlist(1, 5, _L), foldl([X,A,B]>>(B is A*X), _L, 1, P)).
memberchk(a-X, [b-1,a-2]).
memberchk(f(), [f,f()]).
memberchk(1.5, [1,2.5,1.5]).
memberchk(100000000000000000000, [1,100000000000000000000]).
