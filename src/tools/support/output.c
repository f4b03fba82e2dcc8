#include "support/output.h"

#include "support/cleanup.h"
#include "support/message.h"
#include "support/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

/* The length of "dir/" in "dir/name". */
static int directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Unlike realpath(), this follows a link whose target does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = cli_format("%s", path);
    char link[PATH_MAX];
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0)
            break;
        int keep = link[0] == '/' ? 0 : directory_length(current);
        char *next = cli_format("%.*s%.*s", keep, current, (int)length, link);
        free(current);
        current = next;
    }
    return current;
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool cli_output_is_stdout(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0;
}

/* The file behind a descriptor is open elsewhere, so it must not be replaced. */
static bool names_descriptor(const char *path)
{
    return strcmp(path, "/dev/stderr") == 0 || strstr(path, "/dev/fd/") == path ||
           strstr(path, "/proc/self/fd/") == path;
}

static mode_t default_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* The draft lies beside the target because rename() cannot cross file systems. */
static int open_draft(cli_output *output, mode_t mode)
{
    output->target = follow_links(output->path);
    output->draft =
        cli_format("%.*s.plsync-XXXXXX", directory_length(output->target), output->target);
    int fd = mkstemp(output->draft);
    if (fd < 0)
        return errno;
    cli_remove_at_exit(output->draft);
    /* A file system without modes refuses this, and the contents matter more. */
    (void)fchmod(fd, mode);
    output->stream = fdopen(fd, "w");
    return output->stream ? 0 : errno;
}

/* Returns 0 or an errno. A rehearsal leaves a pipe alone: opening it would wait for a reader. */
static int open_stream(cli_output *output, bool rehearsal)
{
    struct stat status;
    if (cli_output_is_stdout(output->path)) {
        output->stream = stdout;
        return 0;
    }
    if (stat(output->path, &status) != 0)
        return errno == ENOENT && *output->path ? open_draft(output, default_mode()) : errno;
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    if (access(output->path, W_OK) != 0)
        return errno;
    if (S_ISREG(status.st_mode) && !names_descriptor(output->path))
        return open_draft(output, status.st_mode & 0777);
    if (rehearsal)
        return 0;
    output->stream = fopen(output->path, "a");
    return output->stream ? 0 : errno;
}

static void release(cli_output *output)
{
    free(output->target);
    free(output->draft);
    *output = (cli_output){0};
}

static const char *explain(int error)
{
    if (error == ENOSPC)
        return "the disk is full (No space left on device)";
    return error == ENOENT ? "its directory does not exist or takes no files" : strerror(error);
}

void cli_output_check(const char *option, const char *path)
{
    if (!path)
        return;
    cli_output output = {.path = path};
    int error = open_stream(&output, true);
    if (error)
        cli_die(CLI_EXIT_USAGE, "%s: cannot write '%s': %s", option, path, explain(error));
    if (output.draft) {
        fclose(output.stream);
        unlink(output.draft);
    }
    release(&output);
}

/* Whether two files that do not exist yet would have one name in one directory. */
static bool same_place(const char *path, const char *other)
{
    char *target[] = {follow_links(path), follow_links(other)};
    int length[] = {directory_length(target[0]), directory_length(target[1])};
    bool same = strcmp(target[0] + length[0], target[1] + length[1]) == 0;
    struct stat status[2];
    for (int i = 0; i < 2; i++) {
        char *directory = cli_format("%.*s.", length[i], target[i]);
        same = same && stat(directory, &status[i]) == 0;
        free(directory);
        free(target[i]);
    }
    return same && same_file(&status[0], &status[1]);
}

void cli_output_check_distinct(const char *option, const char *path, const char *other)
{
    if (!path || !other || cli_output_is_stdout(path))
        return;
    struct stat a;
    struct stat b;
    bool both_exist = stat(path, &a) == 0 && stat(other, &b) == 0;
    if (both_exist ? S_ISREG(a.st_mode) && same_file(&a, &b) : same_place(path, other))
        cli_die(CLI_EXIT_USAGE, "%s: writing '%s' would overwrite '%s', which this run also uses",
                option, path, other);
}

bool cli_output_open(cli_output *output, const char *path)
{
    *output = (cli_output){.path = path};
    int error = open_stream(output, false);
    if (error) {
        cli_message("cannot write '%s': %s", path, explain(error));
        release(output);
    }
    return !error;
}

/* A write that failed earlier left no errno, so one more is tried to learn the cause. */
static int flush(FILE *stream)
{
    if (ferror(stream))
        fputc('\n', stream);
    return fflush(stream) != 0 ? errno : ferror(stream) ? EIO : 0;
}

bool cli_output_flush_stdout(void)
{
    int error = flush(stdout);
    if (error)
        cli_message("cannot write to standard output: %s", explain(error));
    return !error;
}

/* Returns 0 or the first errno. */
static int finish(cli_output *output)
{
    int error = flush(output->stream);
    if (!error && output->draft && fsync(fileno(output->stream)) != 0 && errno != EINVAL)
        error = errno;
    if (output->stream == stdout)
        clearerr(stdout); /* Reported here, so cli_finish() need not. */
    else if (fclose(output->stream) != 0 && !error)
        error = errno;
    if (!error && output->draft && rename(output->draft, output->target) != 0)
        error = errno;
    return error;
}

bool cli_output_commit(cli_output *output)
{
    int error = finish(output);
    if (error) {
        cli_message("cannot write '%s': %s", output->path, explain(error));
        if (output->draft)
            unlink(output->draft);
    }
    release(output);
    return !error;
}
