% Tabling
%
% These change a table that has modes, and then fail.

%! '$table_improve'(+Table, +Modes, +Module, +Answer)
'$table_improve'(Table, Modes, Module, Answer) :-
    '$table_get'(Table, Answer, Old),
    joined(Modes, Module, Answer, Old, Best),
    Best \=@= Old,
    '$table_put'(Table, Best),
    fail.

% A sum must count each derivation once, so each round works it out afresh.
%! '$table_add_up'(+Table, +Modes, +Module, +Call)
'$table_add_up'(Table, Modes, Module, Call) :-
    findall(Group-Call, ('$call_clauses'(Table), '$table_group'(Table, Call, Group), numbervars(Group, 0, _)), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(_-[First|Others], Groups),
    foldl(joined(Modes, Module), Others, First, Total),
    \+ ( '$table_get'(Table, Total, Old), Old =@= Total ),
    '$table_put'(Table, Total),
    fail.

joined(Modes, Module, New, Old, Best) :-
    Old =.. [Name|Olds],
    New =.. [Name|News],
    join_each(Modes, Module, Olds, News, Bests),
    !,
    Best =.. [Name|Bests].

join_each([], _, [], [], []).
join_each([Mode|Modes], Module, [Old|Olds], [New|News], [Best|Bests]) :-
    join(Mode, Module, Old, New, Best),
    join_each(Modes, Module, Olds, News, Bests).

join(index, _, Same, Same, Same).
join(first, _, Old, _, Old).
join(last, _, _, New, New).
join(min, _, Old, New, Best) :- ( New @< Old -> Best = New ; Best = Old ).
join(max, _, Old, New, Best) :- ( New @> Old -> Best = New ; Best = Old ).
join(sum, _, Old, New, Sum) :- Sum is Old + New.
join(lattice(Join), Module, Old, New, Best) :- call(Module:Join, Old, New, Best).
join(po(Better), Module, Old, New, Best) :- ( call(Module:Better, Old, New) -> Best = Old ; Best = New ).
