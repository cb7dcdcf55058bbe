verdicts(any, Verdicts).
verdicts(atom, Verdicts).
verdicts(atomic, Verdicts).
verdicts(callable, Verdicts).
verdicts(var, Verdicts).
verdicts(nonvar, Verdicts).
verdicts(compound, Verdicts).
verdicts(integer, Verdicts).
verdicts(number, Verdicts).
verdicts(float, Verdicts).
verdicts(rational, Verdicts).
verdicts(string, Verdicts).
verdicts(boolean, Verdicts).
verdicts(positive_integer, Verdicts).
verdicts(negative_integer, Verdicts).
verdicts(nonneg, Verdicts).
verdicts(list, Verdicts).
verdicts(list_or_partial_list, Verdicts).
verdicts(ground, Verdicts).
verdicts(char, Verdicts).
verdicts(code, Verdicts).
verdicts(chars, Verdicts).
verdicts(codes, Verdicts).
verdicts(text, Verdicts).
verdicts(pair, Verdicts).
verdicts(constant, Verdicts).
verdicts(symbol, Verdicts).
verdicts(acyclic, Verdicts).
verdicts(cyclic, Verdicts).
verdicts(oneof([a,b]), Verdicts).
verdicts(between(1,3), Verdicts).
verdicts(between(1.0,3.0), Verdicts).
verdicts(between(1,inf), Verdicts).
verdicts(list(integer), Verdicts).
verdicts(list(positive_integer), Verdicts).
verdicts(foo, Verdicts).
must_be(T, 1).
is_of_type(foo, 1).
is_of_type(list(atom), [a]).
type_error(a, b).
domain_error(a, b).
existence_error(a, b).
existence_error(a, b, c).
permission_error(a, b, c).
instantiation_error(x).
uninstantiation_error(x).
resource_error(x).
representation_error(x).
syntax_error(x).
assertion(member(X, [1,2])).
random_between(3, 1, X).
random_between(a, 1, X).
random_member(X, []).
random_member(X, foo).
random_select(X, L, R).
random(a, 2, X).
random_permutation(L, M).
randseq(3, 2, L).
maybe(2).
