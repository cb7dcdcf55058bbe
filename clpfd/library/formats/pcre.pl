% Regular expressions

%! re_compile(+Text, -Pattern, +Options)
%  Pattern is `Text/Letters`, with a letter for each of the options `caseless(true)`, `multiline(true)`,
%  `dotall(true)`, `extended(true)`, `capture_type(atom)` and `capture_type(range)`. Others, such as
%  `anchored(true)` and `start(1)`, are errors.
re_compile(Given, Text/Letters, Options) :-
    '$known_options'(Options, [ caseless(_), multiline(_), dotall(_), extended(_), capture_type(_), start(0),
                                optimise(_), optimize(_), utf(true), anchored(false), bol(true), eol(true), empty(true),
                                empty_atstart(true), greedy(true), auto_capture(true), ucp(false) ], re_option),
    forall(( member(Name, [caseless, multiline, dotall, extended]), Switch =.. [Name, On], option(Switch, Options) ),
           must_be(boolean, On)),
    option(capture_type(Type), Options, string),
    must_be(oneof([string, atom, range]), Type),
    ( Given = Text/Old -> true ; Text = Given, Old = '' ),
    findall(Letter, (option_letter(Option, Letter), option(Option, Options)), New),
    atomic_list_concat([Old|New], Letters).

option_letter(caseless(true), i).
option_letter(multiline(true), m).
option_letter(dotall(true), s).
option_letter(extended(true), x).
option_letter(capture_type(atom), a).
option_letter(capture_type(range), r).

%! re_match(+Pattern, +Text, +Options)
%! re_split(+Pattern, +Text, -Pieces, +Options)
%! re_replace(+Pattern, +With, +Text, -Changed, +Options)
%  As without Options, which are those of re_compile/3.
re_match(Given, Text, Options) :- re_compile(Given, Pattern, Options), re_match(Pattern, Text).
re_split(Given, Text, Pieces, Options) :- re_compile(Given, Pattern, Options), re_split(Pattern, Text, Pieces).
re_replace(Given, With, Text, Changed, Options) :-
    re_compile(Given, Pattern, Options),
    re_replace(Pattern, With, Text, Changed).

%! re_matchsub(+Pattern, +Text, -Match)
%! re_matchsub(+Pattern, +Text, -Match, +Options)
%  Match is a dict of the groups of the first match, by name or else by number. A name may end in `_S` for
%  a string, `_A` for an atom, `_R` for `Start-Length`, or `_I`, `_F`, `_N` or `_T` for the text read as a term.
%
%  ?- re_matchsub("(?<count_I>\\d+) (\\w+)", "take 12 eggs", Match).
%  Match = re_match{0:"12 eggs", 2:"eggs", count:12}.
re_matchsub(Pattern, Text, Match) :- re_matchsub(Pattern, Text, Match, []).
re_matchsub(Given, Text, Match, Options) :-
    matches(Given, Text, Options, [Groups|_], Reader),
    call(Reader, Groups, Match).

%! re_foldl(:Goal, +Pattern, +Text, ?Start, ?End, +Options)
%  As foldl/4 over the dicts of all the matches.
re_foldl(Goal, Given, Text, Start, End, Options) :-
    matches(Given, Text, Options, Found, Reader),
    maplist(Reader, Found, Matches),
    foldl(Goal, Matches, Start, End).

matches(Given, Text, Options, Found, match_dict(String, Type)) :-
    re_compile(Given, Pattern, Options),
    text_to_string(Text, String),
    '$re_matches'(Pattern, String, Found),
    Pattern = _/Letters,
    ( sub_atom(Letters, _, _, _, r) -> Type = 'R' ; sub_atom(Letters, _, _, _, a) -> Type = 'A' ; Type = 'S' ).

match_dict(String, Type, Groups, Match) :-
    maplist(group_pair(String, Type), Groups, Pairs),
    dict_create(Match, re_match, Pairs).

group_pair(String, Default, group(Name, Start, Length), Key-Value) :-
    (   member(Type, ['S', 'A', 'R', 'I', 'F', 'N', 'T']), atom_concat('_', Type, Ending), atom_concat(Key, Ending, Name)
    ->  true
    ;   Key = Name, Type = Default
    ),
    sub_string(String, Start, Length, _, Part),
    (   Type == 'S' -> Value = Part
    ;   Type == 'A' -> atom_string(Value, Part)
    ;   Type == 'R' -> Value = Start-Length
    ;   term_string(Value, Part)
    ).
