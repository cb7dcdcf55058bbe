% Stable matching
%
% Match students to tutors, one each, so that no student and tutor would both
% rather have each other than whom they got.
%
% There are two sets of variables, each student's tutor and each tutor's student.
% element/3 with a list of variables ties the two together.

:- use_module(library(clpfd)).

% Row S, column T: where student S ranks tutor T. 1 is the favourite.
student_ranks([[1,2,3,4], [2,1,4,3], [3,4,1,2], [2,3,4,1]]).
% Row T, column S: where tutor T ranks student S.
tutor_ranks([[4,1,2,3], [1,4,3,2], [2,3,4,1], [3,2,1,4]]).

matching(Tutors) :-
    student_ranks(StudentRanks),
    tutor_ranks(TutorRanks),
    % How each of them ranks the partner that they get.
    maplist(element, Tutors, StudentRanks, StudentsGet),
    maplist(element, Students, TutorRanks, TutorsGet),
    foldl(is_mutual(Students), Tutors, 1, _),
    transpose(TutorRanks, RankedBy),
    maplist(stable_for(TutorsGet), StudentsGet, StudentRanks, RankedBy),
    label(Tutors).

% The student of this student's tutor is this student.
is_mutual(Students, Tutor, Student, Next) :-
    element(Tutor, Students, Student),
    Next is Student + 1.

stable_for(TutorsGet, StudentGets, Ranks, RankedBy) :-
    maplist(no_regret(StudentGets), TutorsGet, Ranks, RankedBy).

% If the student would rather have this tutor, the tutor has someone better.
no_regret(StudentGets, TutorGets, RankOfTutor, RankOfStudent) :-
    RankOfTutor #< StudentGets #==> TutorGets #< RankOfStudent.

?- findall(_Tutors, matching(_Tutors), Matchings).
