#include "support/names.h"

#include "support/message.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum {
    LONGEST_NAME = 64,
    SHORTEST_PART = 3
};

static int fold(char c)
{
    return c == '_' ? '-' : tolower((unsigned char)c);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Damerau's distance: insertions, deletions, substitutions and swaps of neighbours. */
static size_t distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_NAME);
    size_t columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= columns; j++)
        cost[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        cost[i][0] = i;
        for (size_t j = 1; j <= columns; j++) {
            size_t best = cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            best = least(best, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

static bool is_part_of(const char *part, const char *whole)
{
    return strlen(part) >= SHORTEST_PART && strstr(whole, part);
}

const char *cli_nearest(const char *name, const cli_strings *known)
{
    name += strspn(name, "-");
    size_t tolerance = (strlen(name) + 1) / 3;
    const char *nearest = NULL;
    size_t nearest_distance = SIZE_MAX;
    for (size_t i = 0; i < known->count; i++) {
        const char *candidate = known->items[i] + strspn(known->items[i], "-");
        size_t d = distance(name, candidate);
        bool close = d <= tolerance || is_part_of(name, candidate) || is_part_of(candidate, name);
        if (close && d < nearest_distance) {
            nearest = known->items[i];
            nearest_distance = d;
        }
    }
    return nearest;
}

size_t cli_lookup(const char *what, const char *name, const cli_strings *known)
{
    for (size_t i = 0; i < known->count; i++)
        if (strcmp(known->items[i], name) == 0)
            return i;
    const char *nearest = cli_nearest(name, known);
    const char *hint = nearest ? cli_format("; did you mean '%s'?", nearest) : "";
    cli_die(CLI_EXIT_USAGE, "unknown %s '%.200s'%s\nAccepted: %s", what, name, hint,
            cli_strings_join(known, ", ", ", "));
}
