% Names from older programs

%! checklist(:Goal, ?List)
%  The same as maplist/2.
checklist(Goal, List) :- maplist(Goal, List).

%! sublist(:Test, +List, -Passed)
%  The same as include/3.
sublist(Test, List, Passed) :- include(Test, List, Passed).

%! merge(+Sorted1, +Sorted2, -Merged)
%  Merged has the elements of two sorted lists in order, repeats included.
merge(Sorted1, Sorted2, Merged) :- append(Sorted1, Sorted2, Both), msort(Both, Merged).

%! merge_set(+Set1, +Set2, -Union)
%  The same as ord_union/3.
merge_set(Set1, Set2, Union) :- ord_union(Set1, Set2, Union).

%! proper_list(@Term)
%  The same as is_list/1.
proper_list(Term) :- is_list(Term).

%! concat(?Front, ?Back, ?Atom)
%  The same as atom_concat/3.
concat(Front, Back, Atom) :- atom_concat(Front, Back, Atom).

%! string_to_list(?String, ?Codes)
%  The same as string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! write_ln(+Term)
%  The same as writeln/1.
write_ln(Term) :- writeln(Term).

%! variant(@Term1, @Term2)
%  The same as =@=.
variant(Term1, Term2) :- Term1 =@= Term2.

%! subsumes_chk(@General, @Specific)
%  The same as subsumes_term/2.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! 'C'(?List, ?First, ?Rest)
%  List is [First|Rest].
'C'([First|Rest], First, Rest).

%! simple(@Term)
%  Term is not compound.
simple(Term) :- \+ compound(Term).

%! abolish(:Name, +Arity)
%  The same as abolish(Name/Arity).
abolish(Module:Name, Arity) :- abolish(Module:Name/Arity).

%! atom_prefix(+Atom, +Prefix)
%  Atom starts with Prefix.
atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix).

%! atomic_concat(+Front, +Back, -Atom)
%  Atom is the text of Front and then of Back.
atomic_concat(Front, Back, Atom) :- atomic_list_concat([Front, Back], Atom).

%! sformat(-String, +Template)
%! sformat(-String, +Template, :Arguments)
%! swritef(-String, +Template)
%! swritef(-String, +Template, +Arguments)
%  String is what format/2 or writef/2 would print.
sformat(String, Template) :- format(string(String), Template, []).
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).
swritef(String, Template) :- swritef(String, Template, []).
swritef(String, Template, Arguments) :- with_output_to(string(String), writef(Template, Arguments)).

%! flush
%  The same as flush_output/0.
flush :- flush_output.

%! on_exception(?Catcher, :Goal, :Recovery)
%! raise_exception(+Ball)
%  The same as catch/3 and throw/1.
on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).
raise_exception(Ball) :- throw(Ball).

%! sqrt(+X, -Y)
%! log(+X, -Y)
%! floor(+X, -Y)
%! ceiling(+X, -Y)
%! round(+X, -Y)
%! truncate(+X, -Y)
%! sign(+X, -Y)
%! pow(+X, +Power, -Y)
%  Y is that function of X.
sqrt(X, Y) :- Y is sqrt(X).
log(X, Y) :- Y is log(X).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is round(X).
truncate(X, Y) :- Y is truncate(X).
sign(X, Y) :- Y is sign(X).
pow(X, Power, Y) :- Y is X ** Power.

%! trim_stacks
%! garbage_collect_atoms
%! set_prolog_stack(+Stack, +Setting)
%! prompt(-Old, +New)
%  These have no effect: memory is collected by itself, `--memory-limit` bounds all the stacks, and reading
%  shows no prompt.
trim_stacks.
garbage_collect_atoms.
set_prolog_stack(_, _).
prompt('', _).

%! concurrent_maplist(:Goal, +List)
%! concurrent_maplist(:Goal, +List1, ?List2)
%! concurrent_maplist(:Goal, +List1, ?List2, ?List3)
%  The first solution of maplist, in one thread.
concurrent_maplist(Goal, List) :- once(maplist(Goal, List)).
concurrent_maplist(Goal, List1, List2) :- once(maplist(Goal, List1, List2)).
concurrent_maplist(Goal, List1, List2, List3) :- once(maplist(Goal, List1, List2, List3)).

%! concurrent_forall(:Condition, :Action)
%! with_mutex(+Name, :Goal)
%  As forall/2 and once/1, since there is one thread.
concurrent_forall(Condition, Action) :- forall(Condition, Action).
with_mutex(_, Goal) :- once(Goal).

%! tty_clear
%  Clears the terminal.
tty_clear :- write('\e[H\e[2J'), flush_output.

%! tty_goto(+Column, +Row)
%  Moves the terminal's cursor. The top left corner is at 0, 0.
tty_goto(Column, Row) :-
    maplist(must_be(integer), [Column, Row]),
    Down is Row + 1,
    Across is Column + 1,
    format('\e[~d;~dH', [Down, Across]),
    flush_output.
