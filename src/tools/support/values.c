#include "support/values.h"

#include "support/message.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

typedef struct {
    const char *suffix;
    uint64_t scale;
} unit;

/* Largest first; of those with one scale, messages use the first. */
static const unit time_units[] = {
    {"h", 3600 * CLI_SECOND},
    {"m", 60 * CLI_SECOND},
    {"min", 60 * CLI_SECOND},
    {"s", CLI_SECOND},
    {"ms", CLI_MILLISECOND},
    {"us", CLI_MICROSECOND},
    {"\xc2\xb5s", CLI_MICROSECOND},
    {"ns", 1},
    {NULL, 0},
};

static const unit size_units[] = {
    {"G", 1 << 30},   {"GB", 1 << 30},  {"GiB", 1 << 30}, {"M", 1 << 20},
    {"MB", 1 << 20},  {"MiB", 1 << 20}, {"K", 1 << 10},   {"KB", 1 << 10},
    {"KiB", 1 << 10}, {"B", 1},         {NULL, 0},
};

/* Reads digits at `*text` and moves past them. False if there are none, or too many. */
static bool scan_whole(const char **text, uint64_t *value)
{
    size_t length = strspn(*text, DIGITS);
    *value = 0;
    for (size_t i = 0; i < length; i++)
        if (__builtin_mul_overflow(*value, 10U, value) ||
            __builtin_add_overflow(*value, (unsigned)((*text)[i] - '0'), value))
            return false;
    *text += length;
    return length > 0;
}

/* Like scan_whole() for "1", "1.5" and ".5". strtod() alone takes "nan", "0x1" and "-1" too. */
static bool scan_decimal(const char **text, double *value)
{
    size_t length = strspn(*text, DIGITS);
    if ((*text)[length] == '.' && strspn(*text + length + 1, DIGITS) > 0)
        length += 1 + strspn(*text + length + 1, DIGITS);
    char *end = NULL;
    *value = strtod(*text, &end);
    *text += length;
    return length > 0 && end == *text;
}

static bool within(uint64_t value, cli_range range)
{
    return value >= range.min && value <= range.max;
}

uint64_t cli_parse_number(const char *option, const char *text, cli_range range)
{
    const char *rest = text;
    uint64_t value = 0;
    if (!scan_whole(&rest, &value) || *rest || !within(value, range))
        cli_die(CLI_EXIT_USAGE,
                "%s: expected a whole number from %" PRIu64 " to %" PRIu64 ", not '%.200s'", option,
                range.min, range.max, text);
    return value;
}

double cli_parse_real(const char *option, const char *text, cli_range range)
{
    const char *rest = text;
    double value = 0;
    if (!scan_decimal(&rest, &value) || *rest || value < (double)range.min ||
        value > (double)range.max)
        cli_die(CLI_EXIT_USAGE,
                "%s: expected a decimal number from %" PRIu64 " to %" PRIu64 ", not '%.200s'",
                option, range.min, range.max, text);
    return value;
}

static bool scan_quantity(const char *text, const unit *units, cli_range range, uint64_t *value)
{
    double amount = 0;
    if (!scan_decimal(&text, &amount))
        return false;
    uint64_t scale = *text ? 0 : range.unit;
    text += *text == ' ';
    for (; units->suffix; units++)
        if (strcasecmp(text, units->suffix) == 0)
            scale = units->scale;
    double rounded = amount * (double)scale + 0.5;
    if (scale == 0 || rounded >= 0x1p64)
        return false;
    *value = (uint64_t)rounded;
    return within(*value, range);
}

/* The largest unit that divides `value`. */
static const unit *fitting_unit(uint64_t value, const unit *units)
{
    while (units->scale > 1 && (value == 0 || value % units->scale != 0))
        units++;
    return units;
}

static uint64_t parse_quantity(const char *option, const char *text, cli_range range,
                               const unit *units, const char *what, const char *suffixes)
{
    uint64_t value = 0;
    range.unit = range.unit ? range.unit : 1;
    if (scan_quantity(text, units, range, &value))
        return value;
    const unit *low = fitting_unit(range.min, units);
    const unit *high = fitting_unit(range.max, units);
    cli_die(CLI_EXIT_USAGE,
            "%s: expected a %s from %" PRIu64 "%s to %" PRIu64 "%s, not '%.200s'\n"
            "The units are %s; a bare number counts %s.",
            option, what, range.min / low->scale, low->suffix, range.max / high->scale,
            high->suffix, text, suffixes, fitting_unit(range.unit, units)->suffix);
}

uint64_t cli_parse_duration(const char *option, const char *text, cli_range range)
{
    return parse_quantity(option, text, range, time_units, "time", "ns, us, ms, s, m and h");
}

uint64_t cli_parse_size(const char *option, const char *text, cli_range range)
{
    return parse_quantity(option, text, range, size_units, "size", "B, K, M and G");
}

static void add_number(cli_numbers *list, uint64_t value)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == value)
            return;
    list->items = cli_resize(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = value;
}

/* Reads "3" or "3-5" and the blanks around it. */
static bool scan_span(const char **text, uint64_t *first, uint64_t *last)
{
    *text += strspn(*text, " ");
    bool valid = scan_whole(text, first);
    *last = *first;
    if (valid && **text == '-') {
        ++*text;
        valid = scan_whole(text, last);
    }
    *text += strspn(*text, " ");
    return valid && *first <= *last && (**text == ',' || **text == '\0');
}

void cli_parse_numbers(const char *option, const char *text, cli_range range, cli_numbers *list)
{
    const char *rest = text;
    do {
        uint64_t first = 0;
        uint64_t last = 0;
        if (!scan_span(&rest, &first, &last) || !within(first, range) || !within(last, range))
            cli_die(CLI_EXIT_USAGE,
                    "%s: expected whole numbers from %" PRIu64 " to %" PRIu64
                    ", with commas between them (A-B is a range), not '%.200s'",
                    option, range.min, range.max, text);
        for (uint64_t i = 0; i <= last - first; i++) {
            add_number(list, first + i);
            if (list->count > CLI_MAX_NUMBERS)
                cli_die(CLI_EXIT_USAGE, "%s: a list holds at most %d numbers", option,
                        CLI_MAX_NUMBERS);
        }
    } while (*rest++ == ',');
}

void cli_parse_names(const char *option, const char *text, cli_strings *list)
{
    const char *rest = text;
    do {
        rest += strspn(rest, " ");
        size_t span = strcspn(rest, ",");
        size_t length = span;
        while (length > 0 && rest[length - 1] == ' ')
            length--;
        if (length == 0)
            cli_die(CLI_EXIT_USAGE,
                    "%s: expected names with commas between them, but '%.200s' has an empty one",
                    option, text);
        char *name = cli_format("%.*s", (int)length, rest);
        if (!cli_strings_contain(list, name))
            cli_strings_add(list, name);
        free(name);
        rest += span;
    } while (*rest++ == ',');
}
