% The cheapest way to give 17 workers a task each, by element/3 on integers. Expect: 130
:- use_module(library(clpfd)).

costs(N, Worker, Costs) :-
    findall(Cost, (between(1, N, Task), Cost is (Worker * Task * 37 + Worker^3 * 11 + Task^2 * 53) mod 97), Costs).

assignment(N, Total) :-
    numlist(1, N, Workers), maplist(costs(N), Workers, Rows),
    maplist(element, Tasks, Rows, Costs), all_different(Tasks),
    sum(Costs, #=, Total),
    labeling([ff, min(Total)], Tasks).

main :- assignment(17, Total), !, write(Total), nl.
