/* Counts the lines of a file that match one of the patterns in another, with Hyperscan.
 * Usage: hyperscan regex|literal PATTERNS FILE. A pattern must not match across lines. */

#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PATTERNS = 100000, CHUNK = 128 << 10 };

static char text[CHUNK];
static size_t length, counted_up_to, count;

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *context)
{
    (void)id, (void)from, (void)flags, (void)context;
    if (to > counted_up_to) {
        const char *end = memchr(text + to, '\n', length - to);
        counted_up_to = end ? (size_t)(end - text) : length;
        count++;
    }
    return 0;
}

static hs_database_t *compile(FILE *list, int is_literal)
{
    static const char *patterns[MOST_PATTERNS];
    static unsigned flags[MOST_PATTERNS];
    static size_t lengths[MOST_PATTERNS];
    unsigned total = 0;
    hs_database_t *database;
    hs_compile_error_t *error;
    while (total < MOST_PATTERNS && fgets(text, sizeof text, list)) {
        lengths[total] = strcspn(text, "\n");
        patterns[total] = strndup(text, lengths[total]);
        flags[total++] = is_literal ? 0 : HS_FLAG_UTF8 | HS_FLAG_UCP | HS_FLAG_MULTILINE;
    }
    if (is_literal ? hs_compile_lit_multi(patterns, flags, NULL, lengths, total, HS_MODE_BLOCK, NULL, &database, &error)
                   : hs_compile_multi(patterns, flags, NULL, total, HS_MODE_BLOCK, NULL, &database, &error)) {
        puts("refused");
        exit(1);
    }
    return database;
}

int main(int argc, char **argv)
{
    FILE *list, *input;
    if (argc != 4 || !(list = fopen(argv[2], "r")) || !(input = fopen(argv[3], "r"))) return 2;
    hs_database_t *database = compile(list, strcmp(argv[1], "literal") == 0);
    hs_scratch_t *scratch = NULL;
    if (hs_alloc_scratch(database, &scratch)) return 2;
    size_t held = 0, more;
    while ((more = fread(text + held, 1, CHUNK - held, input))) {
        held += more;
        for (length = held; length > 0 && text[length - 1] != '\n';) length--;
        counted_up_to = 0;
        if (hs_scan(database, text, (unsigned)length, 0, scratch, on_match, NULL)) return 2;
        memmove(text, text + length, held -= length);
    }
    printf("%zu\n", count);
    return 0;
}
