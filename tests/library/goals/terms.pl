findall(P, sub_term(P, f(a, g(X), [b])), Ps).
sub_term(g(Y), f(g(1), h(g(2)))).
contains_term(g(Y), f(g(1), g(2))).
contains_term(z, f(a)).
free_of_term(z, f(a)).
free_of_term(z, f(X)).
contains_var(X, f(g(X))).
contains_var(X, f(Y)).
sub_var(X, f(X)).
free_of_var(X, f(Y)).
occurrences_of_term(a, f(a, X, g(a)), N).
occurrences_of_var(a, f(a, X, g(a)), N).
mapargs(succ, f(1, 2), T).
mapsubterms([a, b]>>true, f(a, g(a, X), [c]), T).
checklist(even, [2, 4]).
sublist(even, [1, 2], L).
merge([a, c, c], [b, c], L).
merge_set([a, c], [b, c], L).
proper_list([a|_]).
concat(a, X, abc).
string_to_list("ab", L).
write_ln(a).
variant(f(X), f(Y)).
subsumes_chk(f(_), f(a)).
