% Who owns the zebra?
%
% Five houses stand in a row. Each has its own colour, and its owner has a
% nationality, a pet, a drink and a hobby that nobody else has.
%
% Every thing is a variable, whose value is the number of its house. Then
% "the Spaniard owns the dog" is just an equation.

:- use_module(library(clpfd)).

houses(Owners, Zebra, Water) :-
    Owners = [english-English, spanish-Spanish, ukrainian-Ukrainian,
              norwegian-Norwegian, japanese-Japanese],
    Groups = [[English, Spanish, Ukrainian, Norwegian, Japanese],
              [Red, Green, Ivory, Yellow, Blue],
              [Dog, Snails, Fox, Horse, Zebra],
              [Coffee, Tea, Milk, Juice, Water],
              [Chess, Painting, Rowing, Singing, Baking]],
    append(Groups, Things),
    Things ins 1..5,
    maplist(all_different, Groups),
    English #= Red,
    Spanish #= Dog,
    Coffee #= Green,
    Ukrainian #= Tea,
    Green #= Ivory + 1,         % just to the right of it
    Chess #= Snails,
    Painting #= Yellow,
    Milk #= 3,                  % the middle house
    Norwegian #= 1,
    next_to(Rowing, Fox),
    next_to(Painting, Horse),
    Singing #= Juice,
    Japanese #= Baking,
    next_to(Norwegian, Blue),
    label(Things).

next_to(A, B) :- abs(A - B) #= 1.

zebra(OwnsZebra, DrinksWater) :-
    houses(Owners, Zebra, Water),
    memberchk(OwnsZebra-Zebra, Owners),
    memberchk(DrinksWater-Water, Owners).

?- zebra(OwnsZebra, DrinksWater).
