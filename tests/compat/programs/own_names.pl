% Names that the library has too.
:- use_module(planning).

neighbours(a, map, [b,c]).
pairs_keys(_, mine).
transpose(_, mine).

go :-
    report,
    ( retract(edges(_, _)) -> writeln(retracted) ; writeln(none) ),
    assertz(edges(a, b)),
    forall(retract(edges(X, Y)), writeln(X-Y)).
