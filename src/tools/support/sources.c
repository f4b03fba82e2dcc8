#include "support/sources.h"

#include "support/input.h"
#include "support/message.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Meson writes the checkout's path here, so that no executable has to hold it. */
#define CHECKOUT_NOTE "src/tools/support/checkout-path"

static char *root;
static char *include_dir;

/* The real path of `directory`/`relative`, or NULL if nothing is there. */
static char *resolve(const char *directory, const char *relative)
{
    char *path = cli_format("%s/%s", directory, relative);
    char *resolved = realpath(path, NULL);
    free(path);
    return resolved;
}

static bool go_up(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
    return slash != NULL;
}

static void find_checkout(char *directory)
{
    char *note = resolve(directory, CHECKOUT_NOTE);
    while (!note && go_up(directory))
        note = resolve(directory, CHECKOUT_NOTE);
    if (!note)
        return;
    root = cli_read_text(note, PATH_MAX);
    root[strcspn(root, "\n")] = '\0';
    include_dir = resolve(root, "include");
    free(note);
}

static void locate(void)
{
    if (root)
        return;
    char *directory = realpath("/proc/self/exe", NULL);
    if (directory)
        go_up(directory);
    else
        directory = cli_format("%s", CLI_BINDIR);
    root = resolve(directory, CLI_BIN_TO_SOURCES);
    if (root)
        include_dir = resolve(directory, CLI_BIN_TO_INCLUDE);
    else
        find_checkout(directory);
    free(directory);
    if (!root || !include_dir)
        cli_die(CLI_EXIT_USAGE,
                "cannot find plsync's sources, which belong in %s and %s relative to this "
                "program; install plsync again",
                CLI_BIN_TO_SOURCES, CLI_BIN_TO_INCLUDE);
}

const char *cli_sources_root(void)
{
    locate();
    return root;
}

const char *cli_sources_include_dir(void)
{
    locate();
    return include_dir;
}

char *cli_sources_path(const char *relative)
{
    char *path = cli_format("%s/%s", cli_sources_root(), relative);
    if (access(path, R_OK) != 0)
        cli_die(CLI_EXIT_USAGE, "cannot read '%s': %s; install plsync again", path,
                strerror(errno));
    return path;
}

void cli_sources_add_flags(cli_strings *arguments)
{
    cli_strings_addf(arguments, "-I%s", cli_sources_include_dir());
    cli_strings_addf(arguments, "-I%s/src", cli_sources_root());
    cli_strings_addf(arguments, "-I%s/src/tools", cli_sources_root());
}
