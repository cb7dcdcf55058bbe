% Declarations

%! current_predicate(:Indicator)
%  The program defines the predicate Name/Arity, or the grammar rule Name//Arity.
current_predicate(Term) :-
    owned(Term, Outer, Indicator),
    (   Indicator = Qualified/Arity,
        owned(Outer:Qualified, Owner, Name),
        ( var(Name) ; atom(Name) ; Name == [] ),
        ( var(Arity) ; integer(Arity) )
    ->  '$predicate'(Owner, Name, Arity)
    ;   Indicator = Name//Written
    ->  current_predicate(Outer:(Name/Arity)), Arity >= 2, plus(Written, 2, Arity)
    ;   throw(error(type_error(predicate_indicator, Indicator), context(system:(current_predicate/1), _)))
    ).

%! current_predicate(?Name, :Head)
%  The program defines a predicate with that name and head.
current_predicate(Name, Term) :-
    owned(Term, Owner, Head),
    (   var(Head)
    ->  '$predicate'(Owner, Name, Arity), functor(Head, Name, Arity)
    ;   functor(Head, Name, Arity), '$predicate'(Owner, Name, Arity)
    ).

%! predicate_property(:Head, ?Property)
%  The predicate has Property.
%
%  That is `defined`, `visible`, `built_in`, `dynamic`, `static`, `tabled`, `discontiguous`, `multifile`,
%  `exported`, `imported_from(Module)`, `meta_predicate(Head)`, `number_of_clauses(N)`,
%  `file(File)` or `line_count(Line)`.
predicate_property(Term, Property) :-
    owned(Term, Owner, Head),
    ( nonvar(Owner), nonvar(Head) -> true ; current_predicate(_, Term) ),
    '$property'(Term, Property).

% Unlike the module of strip_module/3, Owner may be unbound.
owned(Module:Term, Owner, Plain) :-
    ( nonvar(Term), Term = _:_, acyclic_term(Term) -> owned(Term, Owner, Plain) ; Owner = Module, Plain = Term ).
