@NFA-bits
%Initial q0
%Final !q0 & !"q 2" # all others
q0 (a1 & !(a2 | \false)) q1
