/**
 * @file
 * Strict parsing of option values. `option`, such as "--threads", begins each message.
 */
#ifndef SUPPORT_VALUES_H
#define SUPPORT_VALUES_H

#include "support/clock.h"
#include "support/text.h"

#include <stdint.h>

#define CLI_MEBIBYTE (UINT64_C(1) << 20)

/** The most numbers that one list may expand to. */
#define CLI_MAX_NUMBERS 8192

/** Zero bytes are an empty list. Free `items`. */
typedef struct {
    uint64_t *items;
    size_t count;
} cli_numbers;

/** Bounds, both included. `unit` is what a bare duration or size counts, such as CLI_SECOND. */
typedef struct {
    uint64_t min, max, unit;
} cli_range;

/** Decimal digits only. */
uint64_t cli_parse_number(const char *option, const char *text, cli_range range);

/** A decimal such as "0.25". */
double cli_parse_real(const char *option, const char *text, cli_range range);

/** "250ms", "1.5s", "2m", also ns, us and h; in nanoseconds, like the range. */
uint64_t cli_parse_duration(const char *option, const char *text, cli_range range);

/** "64K", "200M", "1.5GB", in powers of 1024; in bytes, like the range. */
uint64_t cli_parse_size(const char *option, const char *text, cli_range range);

/** Appends "1,2,8-11" to `list` in the order given, without repeats. */
void cli_parse_numbers(const char *option, const char *text, cli_range range, cli_numbers *list);

/** Appends "tas,mcs" to `list` in the order given, without repeats. Refuses an empty name. */
void cli_parse_names(const char *option, const char *text, cli_strings *list);

#endif
