#include "support/progress.h"

#include "support/clock.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REDRAW_NS (100 * CLI_MILLISECOND)

static struct {
    bool enabled;
    double total;
    uint64_t began_ns;
    uint64_t drawn_ns;
} progress;

void cli_progress_begin(double total)
{
    const char *terminal = getenv("TERM");
    progress.enabled = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    progress.total = total;
    progress.began_ns = cli_now_ns();
}

static char *format_time(double seconds)
{
    unsigned long whole = seconds < 1e9 ? (unsigned long)(seconds + 0.5) : 1000000000UL;
    if (whole < 60)
        return cli_format("%lu s", whole);
    if (whole < 3600)
        return cli_format("%lu min %02lu s", whole / 60, whole % 60);
    return cli_format("%lu h %02lu min", whole / 3600, whole / 60 % 60);
}

static char *format_line(double done, double elapsed, const char *activity)
{
    if (progress.total > 0 && done <= 0)
        return cli_format("  0%%  %s", activity);
    double share = done < progress.total ? done / progress.total : 1;
    char *time = format_time(progress.total > 0 ? elapsed * (1 - share) / share : elapsed);
    char *line = progress.total > 0
                     ? cli_format("%3d%%  %s left  %s", (int)(100 * share), time, activity)
                     : cli_format("%s  %s", time, activity);
    free(time);
    return line;
}

/* A line that wraps could not be erased. */
static void fit_to_terminal(char *line)
{
    struct winsize size = {0};
    size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
    size_t length = strlen(line);
    while (length > 0 && cli_text_width(line) >= width) {
        do
            length--;
        while (length > 0 && (line[length] & 0xc0) == 0x80);
        line[length] = '\0';
    }
}

void cli_progress(double done, const char *format, ...)
{
    if (!progress.enabled)
        return;
    uint64_t now = cli_now_ns();
    if (cli_progress_visible() && now - progress.drawn_ns < REDRAW_NS)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *activity = cli_vformat(format, arguments);
    va_end(arguments);
    char *line = format_line(done, (double)(now - progress.began_ns) / CLI_SECOND, activity);
    char *printable = cli_printable(line);
    fit_to_terminal(printable);
    cli_progress_draw(printable);
    progress.drawn_ns = now;
    free(printable);
    free(line);
    free(activity);
}
