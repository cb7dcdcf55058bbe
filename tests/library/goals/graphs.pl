vertices_edges_to_ugraph([z], [c-a, a-c, a-b, a-b], G).
vertices([a-[b], b-[]], Vs).
edges([a-[b, c], b-[c], c-[]], Es).
neighbours(b, [a-[b, c], b-[c], c-[]], Ns).
neighbors(z, [a-[]], Ns).
add_vertices([a-[b], b-[]], [c, a], G).
add_edges([a-[b], b-[]], [b-c, a-a], G).
del_vertices([a-[b, c], b-[c], c-[a]], [c, z], G).
del_edges([a-[b, c], b-[c], c-[a]], [a-c, z-a], G).
ugraph_union([a-[b], b-[]], [a-[c], c-[a]], G).
transpose_ugraph([a-[b, c], b-[c], c-[]], G).
complement([a-[b], b-[b, c], c-[]], G).
compose([1-[2], 2-[3], 3-[]], [2-[4], 3-[1, 4], 4-[]], G).
reachable(b, [a-[b], b-[c], c-[b, d], d-[]], Vs).
reachable(z, [a-[]], Vs).
transitive_closure([a-[b], b-[c], c-[b, d], d-[]], G).
top_sort([a-[c, d], b-[d, e], c-[f], d-[f], e-[], f-[], g-[a]], Vs).
top_sort([a-[b], b-[a]], Vs).
\+ \+ (list_to_rbtree([b-2, a-1], T), rb_insert(T, a, 0, U), rb_visit(U, L), rb_size(U, N), print(L/N)).
\+ \+ (rb_new(T), rb_insert_new(T, a, 1, U), \+ rb_insert_new(U, a, 2, _), rb_lookup(a, V, U), print(V)).
\+ \+ (list_to_rbtree([a-1], T), rb_update(T, a, 5, U), rb_apply(U, a, succ, V), rb_min(V, _, M), print(M)).
\+ \+ (list_to_rbtree([a-1, b-2, c-3], T), rb_delete(T, b, U), rb_del_max(U, _, _, V), rb_keys(V, K), print(K)).
\+ \+ (list_to_rbtree([a-1, b-2], T), rb_map(T, succ, U), forall(rb_in(K, V, U), print(K-V))).
\+ \+ (list_to_rbtree([a-1, b-2], T), rb_fold([_-V, A, B]>>(B is A + V), T, 0, S), print(S)).
\+ \+ (empty_nb_set(S), forall(between(1, 99, I), (K is I mod 7, add_nb_set(K, S))), nb_set_to_list(S, L), print(L)).
\+ \+ (empty_nb_set(S), add_nb_set(f(_), S, A), add_nb_set(f(_), S, B), \+ add_nb_set(g, S, false), size_nb_set(S, N), print(A/B/N)).
