portray(secret(_)) :- write('<hidden>').
portray(Point) :- Point = point(X, Y), format("(~p; ~p)", [X, Y]).

go :-
    print(f(secret(1), 'A b', [point(1, secret(2)), secret(3)])), nl,
    format("~p ~q~n", [secret(1), secret(1)]),
    format("a\tb~20|c~n"),
    format("~w\t~w\t~t~w~30|~n", [abcdefg, x, 12]),
    portray_clause((a :- (b, c), d)),
    $(succ(X, 2)), writeln(X).
