% The ties of ffc depend on how many parts each constraint counts for.
:- use_module(library(clpfd)).

post([X,Y,Z,_], all_distinct([X,Y,Z])).
post([X,Y,Z,W], element(X, [Y,Z,3], W)).
post([X,Y,_,_], element(Y, [1,4,3], X)).
post([X,Y,Z,W], element(2, [X,Y,Z], W)).
post([X,Y,Z,_], global_cardinality([X,Y,Z], [1-1,2-2])).
post([X,Y,Z,W], serialized([X,Y,Z,W], [1,1,1,1])).
post([X,Y,Z,W], circuit([X,Y,Z,W])).
post([X,Y,Z,W], scalar_product([1,0,2,3], [X,Y,Z,W], #=, 12)).

go :-
    length(Vs, 4),
    forall(( Vs ins 1..4, post(Vs, Goal), call(Goal) ), ( maplist(fd_degree, Vs, Ds), writeln(Ds) )),
    [A,B,C] ins 1..3, A #\= B, A #=< C + 2 * B, all_distinct([B,C]),
    forall(labeling([ffc], [A,B,C]), writeln([A,B,C])).
