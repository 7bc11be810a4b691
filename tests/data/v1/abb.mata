@NFA-explicit
%Alphabet-auto
%Initial q0
%Final q4
q0 a q1
q0 b q2
q1 a q1
q1 b q3
q2 a q1
q2 b q2
q3 a q1
q3 b q4
q4 a q1
q4 b q2
