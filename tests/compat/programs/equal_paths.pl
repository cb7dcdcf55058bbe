% Of two equally short paths the join prefers the newer one.
:- table path(_, _, lattice(shorter/3)).
path(X, Y, [X,Y]) :- edge(X, Y).
path(X, Y, Path) :- path(X, Z, Start), edge(Z, Y), append(Start, [Y], Path).

shorter(Old, New, Best) :- length(Old, M), length(New, N), ( M < N -> Best = Old ; Best = New ).

edge(a, b). edge(b, c). edge(c, d). edge(a, c). edge(d, a). edge(b, d).

go :- forall(member(To, [a,b,c,d]), (path(a, To, Path), length(Path, N), writeln(To-N))).
