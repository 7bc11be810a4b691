/* The tokens of C11, before preprocessing. Comments are read in a start condition. */

%x COMMENT

D         [0-9]
H         [0-9a-fA-F]
LETTER    [a-zA-Z_]
EXP       [eE][-+]?{D}+
HEXEXP    [pP][-+]?{D}+
LONG      l|L|ll|LL
INTSUF    [uU]{LONG}?|{LONG}[uU]?
ESCAPE    \\(.|\n)

%%

"/*"                                                BEGIN(COMMENT);
<COMMENT>{
    [^*]+                                           ;
    "*"                                             ;
    "*/"                                            BEGIN(INITIAL);
    <<EOF>>                                         return UNCLOSED_COMMENT;
}
"//".*                                              ;
[ \t\v\f\r\n]+                                      ;
\\\r?\n                                             ;

auto                                                return AUTO;
break                                               return BREAK;
case                                                return CASE;
char                                                return CHAR;
const                                               return CONST;
continue                                            return CONTINUE;
default                                             return DEFAULT;
do                                                  return DO;
double                                              return DOUBLE;
else                                                return ELSE;
enum                                                return ENUM;
extern                                              return EXTERN;
float                                               return FLOAT;
for                                                 return FOR;
goto                                                return GOTO;
if                                                  return IF;
inline                                              return INLINE;
int                                                 return INT;
long                                                return LONG;
register                                            return REGISTER;
restrict                                            return RESTRICT;
return                                              return RETURN;
short                                               return SHORT;
signed                                              return SIGNED;
sizeof                                              return SIZEOF;
static                                              return STATIC;
struct                                              return STRUCT;
switch                                              return SWITCH;
typedef                                             return TYPEDEF;
union                                               return UNION;
unsigned                                            return UNSIGNED;
void                                                return VOID;
volatile                                            return VOLATILE;
while                                               return WHILE;
_Alignas                                            return ALIGNAS;
_Alignof                                            return ALIGNOF;
_Atomic                                             return ATOMIC;
_Bool                                               return BOOL;
_Complex                                            return COMPLEX;
_Generic                                            return GENERIC;
_Imaginary                                          return IMAGINARY;
_Noreturn                                           return NORETURN;
_Static_assert                                      return STATIC_ASSERT;
_Thread_local                                       return THREAD_LOCAL;
{LETTER}({LETTER}|{D})*                             return IDENTIFIER;

(0[xX]{H}+|{D}+){INTSUF}?                           return INTEGER;
({D}+{EXP}|({D}*\.{D}+|{D}+\.){EXP}?)[fFlL]?        |
0[xX]({H}+\.?|{H}*\.{H}+){HEXEXP}[fFlL]?            return FLOATING;
[LuU]?'([^'\\\n]|{ESCAPE})+'                        return CHARACTER;
(u8|[LuU])?\"([^"\\\n]|{ESCAPE})*\"                 return STRING;

"..."                                               return ELLIPSIS;
">>="                                               return SHR_ASSIGN;
"<<="                                               return SHL_ASSIGN;
"+="                                                return ADD_ASSIGN;
"-="                                                return SUB_ASSIGN;
"*="                                                return MUL_ASSIGN;
"/="                                                return DIV_ASSIGN;
"%="                                                return MOD_ASSIGN;
"&="                                                return AND_ASSIGN;
"^="                                                return XOR_ASSIGN;
"|="                                                return OR_ASSIGN;
">>"                                                return SHR;
"<<"                                                return SHL;
"++"                                                return INCREMENT;
"--"                                                return DECREMENT;
"->"                                                return ARROW;
"&&"                                                return AND;
"||"                                                return OR;
"<="                                                return LE;
">="                                                return GE;
"=="                                                return EQ;
"!="                                                return NE;
"##"|"%:%:"                                         return PASTE;
"#"|"%:"                                            return '#';
"{"|"<%"                                            return '{';
"}"|"%>"                                            return '}';
"["|"<:"                                            return '[';
"]"|":>"                                            return ']';
"("                                                 return '(';
")"                                                 return ')';
";"                                                 return ';';
","                                                 return ',';
":"                                                 return ':';
"="                                                 return '=';
"."                                                 return '.';
"&"                                                 return '&';
"!"                                                 return '!';
"~"                                                 return '~';
"-"                                                 return '-';
"+"                                                 return '+';
"*"                                                 return '*';
"/"                                                 return '/';
"%"                                                 return '%';
"<"                                                 return '<';
">"                                                 return '>';
"^"                                                 return '^';
"|"                                                 return '|';
"?"                                                 return '?';
.                                                   return STRAY;
