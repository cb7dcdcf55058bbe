% Runs each goal of a file and prints what a caller can see of it: its first solutions, whether the
% last left a choice point, and its error. The same program records the transcripts under SWI-Prolog.

probe(File) :-
    open(File, read, In),
    repeat,
    read_term(In, Goal, []),
    (   Goal == end_of_file
    ->  !, close(In)
    ;   show('?- ', Goal),
        catch(solutions(Goal), error(Error, _), show('   error ', Error)),
        fail
    ).

solutions(Goal) :-
    Count = count(0),
    call_cleanup(Goal, Last = true),
    show('   ', Goal),
    arg(1, Count, Before),
    Shown is Before + 1,
    nb_setarg(1, Count, Shown),
    ( Last == true -> true ; Shown =:= 6, writeln('   ...') ),
    !.
solutions(_) :-
    writeln('   false').

show(Prefix, Term) :-
    \+ \+ ( copy_term(Term, Copy, _), numbervars(Copy, 0, _), format("~w~q~n", [Prefix, Copy]) ).

% Predicates that the goals call.
add(X, Y, Z) :- Z is X + Y.
add(X, Y, Z, S) :- S is X + Y + Z.
add(W, X, Y, Z, S) :- S is W + X + Y + Z.
add(V, W, X, Y, Z, S) :- S is V + W + X + Y + Z.
even(X) :- X mod 2 =:= 0.
half(X, Y) :- even(X), Y is X // 2.
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
price(tea, drink, 3).
price(jam, food, 7).
price(bun, food, 2).
price(egg, food, 3).
price(ale, drink, 7).
tree(Keys, Assoc) :- empty_assoc(Empty), foldl(put_key, Keys, Empty, Assoc).
put_key(Key, Before, After) :- put_assoc(Key, Before, v, After).
drain(Heap, Pairs) :-
    ( get_from_heap(Heap, P, K, Rest) -> Pairs = [P-K|More], drain(Rest, More) ; Pairs = [] ).
verdicts(Type, Verdicts) :-
    Samples = [_, a, 0, -1, 2, 1.5, "s", [], [a], [97], [a|_], [a|b], [_], f(_), a-b, true],
    findall(Verdict, (member(X, Samples), catch((must_be(Type, X), Verdict = ok), error(Verdict, _), true)), Verdicts).
