/* The tokens of JSON (RFC 8259). */

DIGIT     [0-9]
HEX       [0-9a-fA-F]
INTEGER   -?(0|[1-9]{DIGIT}*)
ESCAPE    \\(["\\/bfnrt]|u{HEX}{4})

%%

[ \t\r\n]+                                        ;
"{"                                               return LBRACE;
"}"                                               return RBRACE;
"["                                               return LBRACKET;
"]"                                               return RBRACKET;
":"                                               return COLON;
","                                               return COMMA;
true                                              return TRUE;
false                                             return FALSE;
null                                              return NIL;
{INTEGER}(\.{DIGIT}+)?([eE][-+]?{DIGIT}+)?        return NUMBER;
\"([^"\\\x00-\x1f]|{ESCAPE})*\"                   return STRING;
