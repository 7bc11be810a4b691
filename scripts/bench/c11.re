/* The rules of examples/scanners/c11.l for re2c. It counts the tokens of standard input. */

#include <stdio.h>
#include <stdlib.h>

/* The kind of the next token, or 0 at the end. A NUL ends the input, which is re2c's fastest way. */
static int next(const unsigned char **cursor)
{
    const unsigned char *YYCURSOR = *cursor, *YYMARKER;
#define TOKEN do { *cursor = YYCURSOR; return __LINE__; } while (0)
code:
    /*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;

    D = [0-9];
    H = [0-9a-fA-F];
    EXP = [eE] [-+]? D+;
    LONG = "l" | "L" | "ll" | "LL";
    ESCAPE = "\\" [^\x00];

    [\x00] { return 0; }
    "/*" { goto comment; }
    "//" [^\n\x00]* | [ \t\v\f\r\n]+ | "\\" "\r"? "\n" { goto code; }
    "auto" { TOKEN; }
    "break" { TOKEN; }
    "case" { TOKEN; }
    "char" { TOKEN; }
    "const" { TOKEN; }
    "continue" { TOKEN; }
    "default" { TOKEN; }
    "do" { TOKEN; }
    "double" { TOKEN; }
    "else" { TOKEN; }
    "enum" { TOKEN; }
    "extern" { TOKEN; }
    "float" { TOKEN; }
    "for" { TOKEN; }
    "goto" { TOKEN; }
    "if" { TOKEN; }
    "inline" { TOKEN; }
    "int" { TOKEN; }
    "long" { TOKEN; }
    "register" { TOKEN; }
    "restrict" { TOKEN; }
    "return" { TOKEN; }
    "short" { TOKEN; }
    "signed" { TOKEN; }
    "sizeof" { TOKEN; }
    "static" { TOKEN; }
    "struct" { TOKEN; }
    "switch" { TOKEN; }
    "typedef" { TOKEN; }
    "union" { TOKEN; }
    "unsigned" { TOKEN; }
    "void" { TOKEN; }
    "volatile" { TOKEN; }
    "while" { TOKEN; }
    "_Alignas" { TOKEN; }
    "_Alignof" { TOKEN; }
    "_Atomic" { TOKEN; }
    "_Bool" { TOKEN; }
    "_Complex" { TOKEN; }
    "_Generic" { TOKEN; }
    "_Imaginary" { TOKEN; }
    "_Noreturn" { TOKEN; }
    "_Static_assert" { TOKEN; }
    "_Thread_local" { TOKEN; }
    [a-zA-Z_] [a-zA-Z_0-9]* { TOKEN; }
    ("0" [xX] H+ | D+) ([uU] LONG? | LONG [uU]?)? { TOKEN; }
    (D+ EXP | (D* "." D+ | D+ ".") EXP?) [fFlL]? { TOKEN; }
    "0" [xX] (H+ "."? | H* "." H+) [pP] [-+]? D+ [fFlL]? { TOKEN; }
    [LuU]? ['] ([^'\\\n\x00] | ESCAPE)+ ['] { TOKEN; }
    ("u8" | [LuU])? ["] ([^"\\\n\x00] | ESCAPE)* ["] { TOKEN; }
    "..." { TOKEN; }
    ">>=" { TOKEN; }
    "<<=" { TOKEN; }
    "+=" { TOKEN; }
    "-=" { TOKEN; }
    "*=" { TOKEN; }
    "/=" { TOKEN; }
    "%=" { TOKEN; }
    "&=" { TOKEN; }
    "^=" { TOKEN; }
    "|=" { TOKEN; }
    ">>" { TOKEN; }
    "<<" { TOKEN; }
    "++" { TOKEN; }
    "--" { TOKEN; }
    "->" { TOKEN; }
    "&&" { TOKEN; }
    "||" { TOKEN; }
    "<=" { TOKEN; }
    ">=" { TOKEN; }
    "==" { TOKEN; }
    "!=" { TOKEN; }
    "##" | "%:%:" { TOKEN; }
    "#" | "%:" { TOKEN; }
    "{" | "<%" { TOKEN; }
    "}" | "%>" { TOKEN; }
    "[" | "<:" { TOKEN; }
    "]" | ":>" { TOKEN; }
    "(" { TOKEN; }
    ")" { TOKEN; }
    ";" { TOKEN; }
    "," { TOKEN; }
    ":" { TOKEN; }
    "=" { TOKEN; }
    "." { TOKEN; }
    "&" { TOKEN; }
    "!" { TOKEN; }
    "~" { TOKEN; }
    "-" { TOKEN; }
    "+" { TOKEN; }
    "*" { TOKEN; }
    "/" { TOKEN; }
    "%" { TOKEN; }
    "<" { TOKEN; }
    ">" { TOKEN; }
    "^" { TOKEN; }
    "|" { TOKEN; }
    "?" { TOKEN; }
    * { TOKEN; }
    */
comment:
    /*!re2c
    [\x00] { return 0; }
    "*" "/" { goto code; }
    [^*\x00]+ | "*" { goto comment; }
    */
}

int main(void)
{
    unsigned char *input = NULL;
    const unsigned char *cursor;
    size_t length = 0, size = 32768;
    long count = 0;
    do {
        if ((input = realloc(input, size *= 2)) == NULL) return 2;
        length += fread(input + length, 1, size - length, stdin);
    } while (length == size);
    input[length] = 0;
    for (cursor = input; next(&cursor);) count++;
    printf("%ld\n", count);
    return 0;
}
