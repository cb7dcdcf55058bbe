% Labeling with min(Expr) and max(Expr)

%! '$best_first'(+Costs, +Options, +Vars)
%  Label Vars so that the solutions come by rising costs, each given as cost(Var, Sign).
'$best_first'([], Options, Vars) :-
    labeling(Options, Vars).
'$best_first'([cost(Cost, Sign)|Costs], Options, Vars) :-
    '$minimize'(Options, Vars, Cost, Sign, Outcome),
    best(Outcome, Options, Vars, Cost, Best, Others),
    (   Cost #= Best,
        '$best_first'(Costs, Options, Vars)
    ;   call(Others, Cost, Best),
        '$best_first'([cost(Cost, Sign)|Costs], Options, Vars)
    ).

best(least(Best), _, _, _, Best, #>).
best(unproved(Best), _, _, _, Best, #\=).
best(woken, Options, Vars, Cost, Best, #>) :-
    first_cost(true, Options, Vars, Cost, First),
    improve(First, Options, Vars, Cost, Best).

% Goals that wait on the variables need the Prolog engine, so this search restarts after each solution.
improve(Known, Options, Vars, Cost, Best) :-
    (   first_cost(Cost #< Known, Options, Vars, Cost, Better)
    ->  improve(Better, Options, Vars, Cost, Best)
    ;   Best = Known
    ).

first_cost(Bound, Options, Vars, Cost, Value) :-
    findall(Found, once((Bound, labeling(Options, Vars), Found is Cost)), [Value]).
