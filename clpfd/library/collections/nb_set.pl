% Sets that survive backtracking

%! empty_nb_set(?Set)
%  Set is a new, empty set.
empty_nb_set('$nb_set'(nil)).

%! add_nb_set(+Key, +Set)
%! add_nb_set(+Key, +Set, ?New)
%  Adds a copy of Key for good. New is `false` if Set had a variant of it; given as `false`, it only asks.
%
%  ?- empty_nb_set(_Set), forall(member(X, [b,a,b]), add_nb_set(X, _Set)), nb_set_to_list(_Set, Keys).
%  Keys = [a, b].
add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).
add_nb_set(Key, Set, New) :-
    copy_term_nat(Key, Shape),
    numbervars(Shape, 0, _),
    term_hash(Shape, Hash),
    add(Set, 1, Hash, Key, New).

% A tree in which each bit of the hash chooses a branch, so that it needs no balancing.
add(Parent, Side, Hash, Key, New) :-
    arg(Side, Parent, Node),
    (   Node == nil
    ->  New = true,
        nb_setarg(Side, Parent, node(nil, nil, Key))
    ;   arg(3, Node, Known),
        Known =@= Key
    ->  New = false
    ;   Branch is 1 + (Hash /\ 1),
        Rest is Hash >> 1,
        add(Node, Branch, Rest, Key, New)
    ).

%! nb_set_to_list(+Set, -Keys)
%! gen_nb_set(+Set, ?Key)
%! size_nb_set(+Set, -Size)
%  The keys of Set in order, each of them in turn, and how many there are.
nb_set_to_list('$nb_set'(Tree), Keys) :-
    phrase(keys(Tree), Found),
    msort(Found, Keys).
gen_nb_set(Set, Key) :-
    nb_set_to_list(Set, Keys),
    member(Key, Keys).
size_nb_set(Set, Size) :-
    nb_set_to_list(Set, Keys),
    length(Keys, Size).

keys(nil) --> [].
keys(node(Left, Right, Key)) --> [Key], keys(Left), keys(Right).
