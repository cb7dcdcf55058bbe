pairs_keys_values([a-1,b-2], K, V).
pairs_keys_values(P, [a,b], [1,2]).
pairs_keys_values(P, K, [1,2]).
pairs_keys_values(P, [a], V).
pairs_keys_values(P, K, V).
pairs_keys_values([a], K, V).
pairs_keys([a-1,b-2], K).
pairs_keys(P, [a,b]).
pairs_values([a-1,b-2], V).
pairs_values(P, [1]).
pairs_values([a], V).
group_pairs_by_key([a-1,a-2,b-3,a-4], G).
group_pairs_by_key([], G).
group_pairs_by_key([X-1,Y-2,Y-3], G).
transpose_pairs([a-2,b-1,c-2], T).
map_list_to_pairs(atom_length, [abc,d], P).
is_ordset([a,b]).
is_ordset([b,a]).
is_ordset([a,a]).
is_ordset([]).
is_ordset(X).
is_ordset([a|_]).
list_to_ord_set([c,a,b,a], S).
ord_empty(S).
ord_seteq([a], [a]).
ord_seteq([a], [b]).
ord_add_element([a,c], b, S).
ord_add_element([a,c], c, S).
ord_add_element([], a, S).
ord_add_element([a], z, S).
ord_del_element([a,b,c], b, S).
ord_del_element([a,c], b, S).
ord_del_element([], b, S).
ord_selectchk(b, [a,b,c], S).
ord_selectchk(z, [a], S).
ord_selectchk(b, S, [a,c]).
ord_memberchk(b, [a,b,c]).
ord_memberchk(b, [a,c]).
ord_memberchk(X, [a]).
ord_memberchk(f, [a,b,c,d,e,f]).
ord_memberchk(a, []).
ord_subset([a,c], [a,b,c]).
ord_subset([a,d], [a,b,c]).
ord_subset([], []).
ord_subset([a], []).
ord_disjoint([a,c], [b,d]).
ord_disjoint([a,c], [c]).
ord_disjoint([], [a]).
ord_intersect([a,c], [b,c]).
ord_intersect([a], [b]).
ord_intersect([a,b,c], [b,c,d], S).
ord_intersection([a,b,c], [b,c,d], S).
ord_intersection([a], [b], []).
ord_intersection([a], [], S).
ord_intersection([[a,b,c],[b,c],[c,d]], S).
ord_intersection([], S).
ord_intersection([a,b,c], [b,d], I, D).
ord_intersection([], [b], I, D).
ord_intersection([a], [], I, D).
ord_subtract([a,b,c], [b,d], S).
ord_subtract([], [a], S).
ord_subtract([a], [], S).
ord_union([a,c], [b,c,d], S).
ord_union([], [a], S).
ord_union([a], [], S).
ord_union([[a,d],[b],[a,c]], S).
ord_union([], S).
ord_union([a,c], [b,c,d], U, N).
ord_union([], [a], U, N).
ord_union([a], [], U, N).
ord_symdiff([a,b,c], [b,d], S).
ord_symdiff([], [a], S).
ord_symdiff([a], [], S).
empty_assoc(A).
tree([a], A).
tree([a,b], A).
tree([b,a], A).
tree([1,2,3,4,5,6,7], A).
tree([7,6,5,4,3], A).
tree([5,2,8,1,4,3], A).
tree([2,1,6,4,7,5], A).
tree([1,3,2], A).
tree([3,1,2,2], A).
list_to_assoc([b-2,a-1], A).
list_to_assoc([], A).
list_to_assoc([a-1,b-2,c-3,d-4], A).
list_to_assoc([a-1,b-2,c-3,d-4,e-5,f-6], A).
list_to_assoc([a-1,b-2,c-3,d-4,e-5], A).
list_to_assoc([a-1,a-2], A).
list_to_assoc(foo, A).
list_to_assoc([a], A).
list_to_assoc(L, A).
ord_list_to_assoc([a-1,b-2,c-3], A).
ord_list_to_assoc([b-1,a-2], A).
ord_list_to_assoc([], A).
(tree([b,a,c], A), get_assoc(a, A, V)).
(tree([b], A), get_assoc(z, A, V)).
get_assoc(a, foo, V).
get_assoc(a, A, V).
(tree([b,a,c], A), get_assoc(c, A, V, B, new)).
(tree([b,a,c], A), gen_assoc(K, A, V)).
(tree([b,a,c], A), gen_assoc(a, A, V)).
(tree([b,a,c], A), assoc_to_list(A, L), assoc_to_keys(A, K), assoc_to_values(A, V)).
(tree([b,a,c], A), max_assoc(A, K, V), min_assoc(A, J, W)).
max_assoc(t, K, V).
min_assoc(t, K, V).
(tree([b,a], A), map_assoc(atom, A)).
(tree([b,a], A), map_assoc(atom_length, A, B)).
(tree([4,2,6,1,3,5,7], A), member(K, [1,2,4,6,7,9]), del_assoc(K, A, V, B)).
(tree([2,1,4,3], A), member(K, [1,2,3,4]), del_assoc(K, A, V, B)).
(tree([3,2,4,1], A), member(K, [1,2,3,4]), del_assoc(K, A, V, B)).
(tree([2,1,4,3,5], A), member(K, [1,2,4]), del_assoc(K, A, V, B)).
(tree([4,2,5,1,3], A), member(K, [5,4,2]), del_assoc(K, A, V, B)).
(tree([2,1,3,4], A), del_min_assoc(A, K, V, B)).
(tree([3,2,4,1], A), del_max_assoc(A, K, V, B)).
del_min_assoc(t, K, V, B).
(tree([1,2,3,4], A), is_assoc(A)).
is_assoc(foo).
is_assoc(X).
is_assoc(t).
is_assoc(t(a,1,<,t(b,1,<,t,t),t)).
empty_heap(H).
singleton_heap(H, 1, a).
list_to_heap([2-b,1-a,3-c], H).
\+ \+ (list_to_heap([3-c,1-a,2-b,1-z,2-y,1-x], H), drain(H, L), print(L), nl).
\+ \+ (list_to_heap([3-c,1-a,2-b,1-z], H), heap_to_list(H, L), heap_size(H, N), min_of_heap(H, P, K), print(L-N-P-K), nl).
\+ \+ (empty_heap(E), foldl([P-K,A,B]>>add_to_heap(A,P,K,B), [2-a,1-b,2-c,1-d,2-e,1-f,2-g], E, H), drain(H, L), print(L), nl).
\+ \+ (list_to_heap([1-a,3-c], A), list_to_heap([1-z,2-b], B), merge_heaps(A, B, H), drain(H, L), print(L), nl).
\+ \+ (list_to_heap([1-a,3-c,2-b], A), delete_from_heap(A, P, b, H), drain(H, L), print(P-L), nl).
\+ \+ (list_to_heap([1-a,3-c,2-b], H), min_of_heap(H, P, K, Q, J), is_heap(H), print([P,K,Q,J]), nl).
(empty_heap(H), get_from_heap(H, P, K, R)).
is_heap(foo).
is_heap(H).
option(a(X), [b(1),a(2),a(3)]).
option(a(X), [a=2]).
option(a(X), []).
option(a(3), [a(2),a(3)]).
option(a(X), [], 7).
option(a(X), [a(1)], 7).
option(a(2), [a(1)], 2).
select_option(a(X), [b(1),a(2)], R).
select_option(a(X), [a=2,c], R).
select_option(a(X), [b(1)], R).
select_option(a(X), [b(1)], R, 7).
select_option(a(X), [a(1)], R, 7).
merge_options([b(1),a(2)], [a(3),c=4], M).
merge_options([], [b(1),a(1)], M).
(reset_gensym, gensym(a, X), gensym(a, Y), gensym(b, Z), reset_gensym(a), gensym(a, W), gensym(b, V)).
(list_to_heap([1-a,2-b,3-c,4-d,5-e,6-f], H), get_from_heap(H, _, _, Rest)).
