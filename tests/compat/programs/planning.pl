% A module that leaves some predicates to the program that loads it.
:- module(planning, [report/0]).
:- use_module(library(clpfd)).
:- use_module(library(pairs)).

report :-
    neighbours(a, map, Next), writeln(Next),
    pairs_keys([k-v], Keys), writeln(Keys),
    transpose([[1,2]], Columns), writeln(Columns).
