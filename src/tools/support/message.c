#include "support/message.h"

#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>

/* Messages quote what users typed or files held, which must not steer the terminal. */
CLI_PRINTF(1, 0) static void print_message(const char *format, va_list arguments)
{
    char *text = cli_vformat(format, arguments);
    for (unsigned char *c = (unsigned char *)text; *c; c++)
        if ((*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7f)
            *c = '?';
    char *valid = cli_valid_utf8(text);
    cli_progress_clear();
    fprintf(stderr, "%s: %s\n", cli_program(), valid);
    free(valid);
    free(text);
}

void cli_message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

static int failure_status;

void cli_set_failure_status(int status)
{
    failure_status = status;
}

void cli_die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    exit(failure_status != 0 ? failure_status : status);
}
