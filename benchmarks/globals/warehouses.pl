% Which of 6 warehouses to open for 16 shops, by minimising a sum of element/3. Expect: 371
:- use_module(library(clpfd)).

supply(Open, Shop, Warehouse, Cost) :-
    findall(C, (between(1, 6, W), C is (Shop * W * 29 + Shop^2 * 13 + W^3 * 7) mod 89), Costs),
    element(Warehouse, Costs, Cost),
    element(Warehouse, Open, 1).

plan(N, Total) :-
    length(Open, 6), Open ins 0..1,
    numlist(1, N, Shops), maplist(supply(Open), Shops, Suppliers, Costs),
    sum(Costs, #=, Transport), sum(Open, #=, Opened),
    Total #= Transport + 45 * Opened,
    append(Suppliers, Open, Vars),
    labeling([min(Total)], Vars).

main :- plan(16, Total), !, write(Total), nl.
