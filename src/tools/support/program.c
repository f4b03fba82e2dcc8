#include "support/program.h"

#include "support/cleanup.h"
#include "support/progress.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const char *program_name = "plsync";

/* A closed standard stream's number would go to the next file opened, which would then receive
 * the stream's output. A read-only placeholder makes those writes fail instead. */
static void occupy_standard_streams(void)
{
    int fd = open("/dev/null", O_RDONLY);
    while (fd >= 0 && fd <= STDERR_FILENO)
        fd = open("/dev/null", O_RDONLY);
    if (fd >= 0)
        close(fd);
}

void cli_begin(const char *program)
{
    program_name = program;
    occupy_standard_streams();
    cli_cleanup_install();
}

int cli_finish(int status)
{
    cli_progress_clear();
    int error = fflush(stdout) == 0 ? 0 : errno;
    if (!ferror(stdout))
        return status;
    cli_message("cannot write to standard output: %s", strerror(error ? error : EIO));
    return CLI_EXIT_USAGE;
}

const char *cli_program(void)
{
    return program_name;
}

const char *cli_version(void)
{
    return PLSYNC_VERSION;
}

/* Messages quote what users typed or files held, which must not steer the terminal. */
CLI_PRINTF(1, 0) static void print_message(const char *format, va_list arguments)
{
    char *text = cli_vformat(format, arguments);
    for (unsigned char *c = (unsigned char *)text; *c; c++)
        if ((*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7f)
            *c = '?';
    char *valid = cli_valid_utf8(text);
    cli_progress_clear();
    fprintf(stderr, "%s: %s\n", program_name, valid);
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

void cli_die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    exit(status);
}

static void *require_memory(void *memory)
{
    if (memory)
        return memory;
    cli_progress_clear();
    fprintf(stderr, "%s: out of memory\n", program_name);
    exit(CLI_EXIT_LIMIT);
}

void *cli_alloc(size_t count, size_t size)
{
    return require_memory(calloc(count ? count : 1, size ? size : 1));
}

void *cli_resize(void *memory, size_t count, size_t size)
{
    size_t bytes = 0;
    bool overflows = __builtin_mul_overflow(count, size, &bytes);
    return require_memory(overflows ? NULL : realloc(memory, bytes ? bytes : 1));
}

uint64_t cli_now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}
