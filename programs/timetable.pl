% A school timetable
%
% Two classes share four teachers and one laboratory. Put their lessons into
% three days of three periods each.
%
% Every lesson is a variable for its slot, 0 to 8. Whatever can be in only one
% place at a time, be it a class, a teacher or a room, is one all_distinct/1.

:- use_module(library(clpfd)).

% course(Class, Subject, Teacher, Room, LessonsAWeek)
course(a, maths,   noether, a,   3).
course(a, physics, meitner, lab, 2).
course(a, english, austen,  a,   2).
course(a, biology, darwin,  lab, 2).
course(b, maths,   noether, b,   3).
course(b, physics, meitner, lab, 2).
course(b, english, austen,  b,   3).
course(b, biology, darwin,  lab, 1).

% away(Teacher, Day), where the days are 0 to 2.
away(meitner, 0).
away(darwin, 2).

timetable(Lessons) :-
    findall(course(C, S, T, R, N), course(C, S, T, R, N), Courses),
    maplist(lessons, Courses, ByCourse),
    append(ByCourse, Lessons),
    maplist(no_clash(Lessons), [class(a), class(b), room(lab), teacher(noether),
                                teacher(meitner), teacher(austen), teacher(darwin)]),
    pairs_keys(Lessons, Slots),
    label(Slots).

% The lessons of a course are on different days. They are all alike, so putting
% them in order loses nothing, and spares the search from trying every order.
lessons(course(Class, Subject, Teacher, Room, Count), Lessons) :-
    length(Lessons, Count),
    maplist(lesson([subject(Subject), class(Class), teacher(Teacher), room(Room)]), Lessons, Days),
    chain(Days, #<),
    findall(Day, away(Teacher, Day), DaysAway),
    maplist(not_on(Days), DaysAway).

lesson(Facts, Slot-Facts, Day) :-
    Slot in 0..8,
    Day #= Slot // 3.

not_on(Days, Day) :- maplist(#\=(Day), Days).

no_clash(Lessons, Resource) :-
    include(needs(Resource), Lessons, Sharing),
    pairs_keys(Sharing, Slots),
    all_distinct(Slots).

needs(Resource, _-Facts) :- memberchk(Resource, Facts).

show(Lessons, Class) :-
    format("class ~w~n", [Class]),
    forall(nth0(Day, [mon, tue, wed], Name),
           ( findall(Subject,
                     ( between(0, 2, Period),
                       Slot is 3 * Day + Period,
                       memberchk(Slot-[subject(Subject), class(Class)|_], Lessons) ),
                     Subjects),
             format("  ~w  ~w~t~16|~w~t~25|~w~n", [Name|Subjects]) )).

?- timetable(_Lessons), show(_Lessons, a), show(_Lessons, b).
