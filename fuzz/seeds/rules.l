%{
int x; /* %% */
%}
%option caseless
%s A
%x B
D [[:digit:]]{-}[0]
%%
^a{2}/b+ { BEGIN(A); return X; }
<A,B>"q"$ |
<*>(?i:é){D} skip
<B>{
[^a] return '+';
<<EOF>> END
}
%%
