/* The tokens of calc.y. */

%option noyywrap yylineno

%{
#include "y.tab.h"
%}

%%

[0-9]+(\.[0-9]+)?  { yylval.number = atof(yytext); return NUMBER; }
[a-z]              { yylval.letter = yytext[0] - 'a'; return VARIABLE; }
[ \t\r]+|#.*       ;
.|\n               return yytext[0];
