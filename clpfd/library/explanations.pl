% Explanations

%! explain(:Goal)
%  Calls Goal, and narrates what the store does: eliminations, substitutions, prunings, decisions and
%  failures.
%
%  ?- explain((X in 1..9, Y #= 2*X, Y #< 5)).
%  X in 1..9
%  Y #= 2*X
%      eliminate   Y = 2*X  (solving for X would need a division)
%  Y #< 5
%      substitute  Y #< 5  becomes  2*X #< 5
%      prune       X in 1..2
%  Y #= 2*X,
%  X in 1..2.
explain(Goal) :-
    '$narrator'(Goal, Start, Stop),
    setup_call_cleanup('$hook'(Start), Goal, finished(Stop, Finished)),
    (   Finished == true
    ->  true
    ;   '$hook'(Stop)
    ;   '$hook'(Start),
        fail
    ).

finished(Stop, true) :-
    '$hook'(Stop).

%! '$solvable'(+Goals, +Box, -Open)
%  The Goals hold, with values for all their constrained variables but the unbounded ones in Open.
'$solvable'(Goals, Box, Open) :-
    call_residue_vars(maplist(call, Goals), Vars),
    ( Box == no_labeling -> true ; '$label_in_box'([], Vars, Box) ),
    include(fd_var, Vars, Open).

%! '$label_in_box'(+Options, +Vars, +Box)
%  What labeling/2 is to one who asks only whether there is a solution. Unless Box is `none`, it bounds each
%  unbounded variable so near its other bound, or near zero.
'$label_in_box'(Options, Vars, Box) :-
    must_be(list, Vars),
    ( Box == none -> true ; maplist(confine(Box), Vars) ),
    '$label_finite'(Vars),
    ignore(memberchk(time_out(_, success), Options)).

confine(Box, Var) :-
    (   fd_var(Var), \+ is_finite(Var)
    ->  fd_inf(Var, Low), fd_sup(Var, High),
        once(( member(Middle, [Low, High, 0]), integer(Middle) )),
        From is Middle - Box, To is Middle + Box,
        Var in From..To
    ;   true
    ).

%! '$label_finite'(+Vars)
%  Labels those that are finite, and then those that this has made finite.
'$label_finite'(Vars) :-
    partition(is_finite, Vars, Finite, Others),
    ( Finite == [] -> true ; labeling([free, bisect], Finite), '$label_finite'(Others) ).

is_finite(Var) :- fd_var(Var), fd_size(Var, Size), integer(Size).

%! '$switched'(?Switch, :Goal)
%  Goal holds of copies of its finite variables, and they equal those if Switch is 1.
'$switched'(Switch, Goal) :-
    term_variables(Goal, All),
    partition(is_finite, All, Vars, Others),
    copy_term_nat(Others-Vars-Goal, Others-Copies-Copy),
    maplist(same_domain, Vars, Copies),
    once(Copy),
    maplist(equal_if(Switch), Vars, Copies).

same_domain(Var, Copy) :- fd_dom(Var, Domain), Copy in Domain.

equal_if(Switch, Var, Copy) :- Switch #==> Var #= Copy.

%! '$labeled'(+Goals)
%  The Goals hold, with values for all their constrained variables. It calls the program's label/1.
'$labeled'(Goals) :-
    call_residue_vars(maplist(call, Goals), Vars),
    system:label(Vars),
    \+ ( member(Var, Vars), fd_var(Var) ).
