#include "support/console.h"

#include <stdio.h>

#define ERASE_LINE "\r\033[K"

static const char *program_name = "plsync";
static bool line_visible;

void cli_set_program(const char *program)
{
    program_name = program;
}

const char *cli_program(void)
{
    return program_name;
}

void cli_progress_draw(const char *line)
{
    fprintf(stderr, ERASE_LINE "%s", line);
    line_visible = true;
}

void cli_progress_clear(void)
{
    if (line_visible)
        fputs(ERASE_LINE, stderr);
    line_visible = false;
}

bool cli_progress_visible(void)
{
    return line_visible;
}
