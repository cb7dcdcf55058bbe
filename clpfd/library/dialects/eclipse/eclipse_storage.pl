% Variables, tables and bags of ECLiPSe
%
% Backtracking undoes a change to a reference or a hash table, and no other.

:- dynamic stored/3, array/3.

exports([ setval/2, getval/2, incval/1, decval/1, setref/2, getref/2, store_create/1, store_set/3, store_get/3,
          store_inc/2, store_contains/2, store_delete/2, store_count/2, store_erase/1, stored_keys/2,
          stored_keys_and_values/2, shelf_create/2, shelf_create/3, shelf_get/3, shelf_set/3, shelf_inc/2,
          shelf_dec/2, shelf_abolish/1, bag_create/1, bag_enter/2, bag_retrieve/2, bag_dissolve/2, record/2,
          recorded_list/2, erase_all/1, hash_create/1, hash_set/3, hash_add/3, hash_get/3, hash_find/3,
          hash_contains/2, hash_entry/3, hash_delete/2, hash_remove/3, hash_count/2, hash_keys/2, hash_list/3,
          '$ic_array'/2 ]).

setval(Name, Value) :- ( compound(Name) -> initial(Name, _) ; true ), bb_put(Name, Value).
getval(Name, Value) :-
    (   bb_get(Name, Found) -> Value = Found
    ;   compound(Name) -> initial(Name, Value)
    ;   throw(error(existence_error(variable, Name), context(getval/2, 'set it first with setval/2')))
    ).
incval(Name) :- getval(Name, Old), New is Old + 1, setval(Name, New).
decval(Name) :- getval(Name, Old), New is Old - 1, setval(Name, New).

'$ic_array'(Shape, Type) :-
    must_be(oneof([prolog, integer, byte, float]), Type),
    Shape =.. [Name|Sizes],
    ( Type == prolog -> true ; Type == float -> Initial = 0.0 ; Initial = 0 ),
    asserta(array(Name, Sizes, Initial)).

% Its indexes count from 0.
initial(Element, Value) :-
    Element =.. [Name|Indexes],
    (   array(Name, Sizes, Initial), same_length(Indexes, Sizes)
    ->  ( maplist(is_index, Indexes, Sizes) -> Value = Initial ; domain_error(array_index, Element) )
    ;   existence_error(array, Name)
    ).

is_index(Index, Size) :- must_be(integer, Index), Index >= 0, Index < Size.

setref(Name, Value) :- bb_b_put(Name, Value).
getref(Name, Value) :- getval(Name, Value).

store_create(Store) :- gensym('$store', Store).
store_set(Store, Key, Value) :- store_delete(Store, Key), assertz(stored(Key, Store, Value)).
store_get(Store, Key, Value) :- must_be(ground, Key), once(stored(Key, Store, Found)), Value = Found.
store_inc(Store, Key) :- ( store_get(Store, Key, Old) -> New is Old + 1 ; New = 1 ), store_set(Store, Key, New).
store_contains(Store, Key) :- store_get(Store, Key, _).
store_delete(Store, Key) :- must_be(ground, Key), retractall(stored(Key, Store, _)).
store_count(Store, Count) :- aggregate_all(count, stored(_, Store, _), Count).
store_erase(Store) :- retractall(stored(_, Store, _)).
stored_keys(Store, Keys) :- findall(Key, stored(Key, Store, _), Keys).
stored_keys_and_values(Store, Pairs) :- findall(Key-Value, stored(Key, Store, Value), Pairs).

% Slot 0 is the whole term.
shelf_create(Term, '$shelf'(Copy)) :- duplicate_term(Term, Copy).
shelf_create(Name/Arity, Initial, Shelf) :-
    length(Slots, Arity), maplist(=(Initial), Slots), Term =.. [Name|Slots], shelf_create(Term, Shelf).
shelf_get('$shelf'(Term), Slot, Value) :-
    ( Slot == 0 -> Found = Term ; arg(Slot, Term, Found) ),
    duplicate_term(Found, Value).
shelf_set(Shelf, Slot, Value) :-
    ( Slot == 0 -> nb_setarg(1, Shelf, Value) ; arg(1, Shelf, Term), nb_setarg(Slot, Term, Value) ).
shelf_inc(Shelf, Slot) :- shelf_get(Shelf, Slot, Old), New is Old + 1, shelf_set(Shelf, Slot, New).
shelf_dec(Shelf, Slot) :- shelf_get(Shelf, Slot, Old), Old > 0, New is Old - 1, shelf_set(Shelf, Slot, New).
shelf_abolish(_).

bag_create(Bag) :- gensym('$bag', Bag).
bag_enter(Bag, Term) :- record(Bag, Term).
bag_retrieve(Bag, Terms) :- recorded_list(Bag, Terms).
bag_dissolve(Bag, Terms) :- recorded_list(Bag, Found), erase_all(Bag), Terms = Found.
record(Key, Term) :- recordz(Key, Term).
recorded_list(Key, Terms) :- findall(Term, recorded(Key, Term), Terms).
erase_all(Key) :- forall(recorded(Key, _, Reference), erase(Reference)).

hash_create(Table) :- ht_new(Table).
hash_set(Table, Key, Value) :- ht_put(Table, Key, Value).
hash_add(Table, Key, Value) :- ht_put(Table, Key, Value).
hash_get(Table, Key, Value) :- ht_get(Table, Key, Value).
hash_find(Table, Key, Value) :- ht_get(Table, Key, Value).
hash_contains(Table, Key) :- ht_get(Table, Key, _).
hash_entry(Table, Key, Value) :- ht_gen(Table, Key, Value).
hash_delete(Table, Key) :- ignore(ht_del(Table, Key, _)).
hash_remove(Table, Key, Value) :- ht_del(Table, Key, Value).
hash_count(Table, Count) :- ht_size(Table, Count).
hash_keys(Table, Keys) :- ht_keys(Table, Keys).
hash_list(Table, Keys, Values) :- ht_pairs(Table, Pairs), pairs_keys_values(Pairs, Keys, Values).
