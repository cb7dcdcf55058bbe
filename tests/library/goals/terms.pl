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
varnumbers(f('$VAR'(0), g('$VAR'(1), '$VAR'(0))), T).
foldsubterms([N, A, B]>>(integer(N), B is A + N), f(1, g(2, X), [3]), 0, Sum).
string_lines("a\nb\n", Lines).
string_lines(Text, ["a", b]).
atomic_concat(a, 1, X).
atom_prefix(abc, ab).
sformat(S, "~w-~a", [1, b]).
swritef(S, "%w!", [a]).
sqrt(4, X), floor(2.5, Y), pow(2, 3, Z).
is_digit(0'7), is_lower(0'a), \+ is_upper(0'a), to_upper(0'a, U), to_lower(0'!, L).
use_module(library(dcg/basics)), use_module(library(dcg/high_order)).
findall(Ds-Rest, phrase(sequence(digit, Ds), `12`, Rest), All).
findall(Ns-Rest, phrase(sequence(integer, `,`, Ns), `1,2;`, Rest), All).
findall(Ns-Rest, phrase(sequence(integer, `,`, Ns), `1,2,`, Rest), All).
findall(Cs, phrase(sequence(`[`, integer, `,`, `]`, [1, 2]), Cs), All).
findall(Ns, phrase(sequence(`[`, integer, `,`, `]`, Ns), `[]`), All).
phrase(optional(`a`, {X = none}), `b`, Rest).
phrase(foreach(member(X, [1, 2]), integer(X), `,`), Cs).
