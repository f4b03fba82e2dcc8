/**
 * @file
 * Messages on standard error.
 */
#ifndef SUPPORT_MESSAGE_H
#define SUPPORT_MESSAGE_H

#include "support/console.h"

/** Prints "program: message" and a newline on standard error, clear of any progress line. */
void cli_message(const char *format, ...) CLI_PRINTF(1, 2);

/** Prints like cli_message() and exits with `status`. */
_Noreturn void cli_die(int status, const char *format, ...) CLI_PRINTF(2, 3);

/** From now on cli_die() exits with `status`, whatever it is given: for a command that wraps
 * another. */
void cli_set_failure_status(int status);

#endif
