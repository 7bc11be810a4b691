/* Words, and comments that nest as those of OCaml do.  */
%option stack
%x COMMENT
%%
<*>"(*"           yy_push_state(COMMENT);
<COMMENT>"*)"     yy_pop_state();
<COMMENT>.|\n     ;
<COMMENT><<EOF>>  { yy_pop_state(); return OPEN_COMMENT; }
[a-z]+            return WORD;
[ \t\n]+          ;
