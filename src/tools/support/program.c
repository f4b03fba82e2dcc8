#include "support/program.h"

#include "support/cleanup.h"
#include "support/message.h"
#include "support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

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
    cli_set_program(program);
    occupy_standard_streams();
    cli_cleanup_install();
}

int cli_finish(int status)
{
    cli_progress_clear();
    return cli_output_flush_stdout() ? status : CLI_EXIT_USAGE;
}

const char *cli_version(void)
{
    return PLSYNC_VERSION;
}
