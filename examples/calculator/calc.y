/* A calculator with the variables a to z. It answers each line. */

%{
#include <stdio.h>

int yylex(void);
extern int yylineno;
static double variables[26];

static void yyerror(const char *message)
{
    fprintf(stderr, "line %d: %s\n", yylineno, message);
}
%}

%union { double number; int letter; }
%token <number> NUMBER
%token <letter> VARIABLE
%type <number> value
%right '='
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE

%%

lines: %empty
     | lines '\n'
     | lines value '\n'          { printf("%g\n", $2); }
     | lines error '\n'          { yyerrok; }
     ;

value: NUMBER
     | VARIABLE                  { $$ = variables[$1]; }
     | VARIABLE '=' value        { $$ = variables[$1] = $3; }
     | value '+' value           { $$ = $1 + $3; }
     | value '-' value           { $$ = $1 - $3; }
     | value '*' value           { $$ = $1 * $3; }
     | value '/' value           { $$ = $1 / $3; }
     | '-' value %prec NEGATIVE  { $$ = -$2; }
     | '(' value ')'             { $$ = $2; }
     ;

%%

int main(void)
{
    return yyparse();
}
