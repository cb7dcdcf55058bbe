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
