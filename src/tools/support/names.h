/**
 * @file
 * Looking up a name that a user typed, with the nearest right one for a misspelling.
 */
#ifndef SUPPORT_NAMES_H
#define SUPPORT_NAMES_H

#include "support/text.h"

/** The known name that `name` most likely meant, or NULL if none is close. */
const char *cli_nearest(const char *name, const cli_strings *known);

/**
 * The index of `name` in `known`. Otherwise exits, for `what` = "lock", with
 * "unknown lock 'tikcet'; did you mean 'ticket'?" and the accepted names.
 */
size_t cli_lookup(const char *what, const char *name, const cli_strings *known);

#endif
