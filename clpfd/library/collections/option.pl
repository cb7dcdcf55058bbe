% Option lists
%
% An option is Name(Value) or Name = Value.

%! option(?Option, +Options)
%  The first of Options with the name of Option unifies with it.
option(Option, Options) :- select_option(Option, Options, _).

%! option(?Option, +Options, +Default)
%  As option/2, but the value is Default where Options has no such name.
%
%  ?- option(depth(D), [width(3)], 10).
%  D = 10.
option(Option, Options, Default) :- select_option(Option, Options, _, Default).

%! select_option(?Option, +Options, -Others)
%  As option/2, and Others is Options without that element.
select_option(Option, Options, Others) :- take_named(Option, Options, Found, Others), Option = Found.

%! select_option(?Option, +Options, -Others, +Default)
%  As option/3, and Others is Options without that element.
select_option(Option, Options, Others, Default) :-
    (   take_named(Option, Options, Found, Rest)
    ->  Option = Found, Others = Rest
    ;   arg(1, Option, Default), Others = Options
    ).

take_named(Option, Options, Found, Others) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    select(Element, Options, Others),
    canonical(Element, Found), !.

canonical(Element, Option) :- ( Element = (Name = Value) -> Option =.. [Name, Value] ; Option = Element ).

%! merge_options(+New, +Old, -Merged)
%  Merged has the options of both lists. Where they share a name, New wins.
merge_options([], Old, Merged) :- !, Merged = Old.
merge_options(New, [], Merged) :- !, Merged = New.
merge_options(New, Old, Merged) :-
    append(New, Old, Elements),
    maplist(canonical, Elements, Options),
    map_list_to_pairs(option_name, Options, Pairs),
    sort(1, @<, Pairs, Unique),
    pairs_values(Unique, Merged).

option_name(Option, Name) :- functor(Option, Name, _).

%! '$known_options'(+Options, +Known, +Domain)
%  Refuses an option that unifies with none of Known, so that none is ignored.
'$known_options'(Options, Known, Domain) :-
    must_be(list, Options),
    forall(( member(Element, Options), must_be(nonvar, Element), canonical(Element, Option) ),
           (   memberchk(Option, Known) -> true
           ;   throw(error(domain_error(Domain, Element), context(_, 'clpfd has no such option')))
           )).
