#include "support/compiler.h"

#include "support/cleanup.h"
#include "support/message.h"
#include "support/progress.h"
#include "support/values.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define BLANKS " \t\n"
#define TIME_LIMIT_S 60
#define MEMORY_LIMIT (4096 * CLI_MEBIBYTE)
#define MESSAGE_LIMIT ((size_t)64 << 10)

/* Copies one word to `word` as a shell would unquote it, and returns what follows. */
static const char *unquote_word(const char *text, char *word)
{
    char quote = '\0';
    for (; *text && (quote || !strchr(BLANKS, *text)); text++) {
        if (*text == quote)
            quote = '\0';
        else if (!quote && (*text == '\'' || *text == '"'))
            quote = *text;
        else if (*text == '\\' && text[1] && (!quote || (quote == '"' && strchr("\"\\", text[1]))))
            *word++ = *++text;
        else
            *word++ = *text;
    }
    if (quote)
        cli_die(CLI_EXIT_USAGE, "$CC has a %c quote that is never closed", quote);
    *word = '\0';
    return text;
}

static void split_words(const char *text, cli_strings *words)
{
    char *word = cli_alloc(strlen(text) + 1, 1);
    for (text += strspn(text, BLANKS); *text; text += strspn(text, BLANKS)) {
        text = unquote_word(text, word);
        cli_strings_add(words, word);
    }
    free(word);
}

static bool is_on_path(const char *program)
{
    const char *path = getenv("PATH");
    const char *rest = path ? path : "/bin:/usr/bin";
    bool found = false;
    do {
        int length = (int)strcspn(rest, ":");
        char *candidate = cli_format("%.*s%s%s", length, rest, length ? "/" : "", program);
        found = access(candidate, X_OK) == 0;
        free(candidate);
        rest += length;
    } while (!found && *rest++ == ':');
    return found;
}

static const cli_strings *compiler_command(void)
{
    static const char *const usual[] = {"cc", "gcc", "clang"};
    static cli_strings command;
    if (command.count > 0)
        return &command;
    const char *setting = getenv("CC");
    if (setting && strchr(setting, '/') && access(setting, X_OK) == 0)
        cli_strings_add(&command, setting); /* One path, even if it has spaces. */
    else if (setting)
        split_words(setting, &command);
    for (size_t i = 0; command.count == 0 && i < CLI_COUNT(usual); i++)
        if (is_on_path(usual[i]))
            cli_strings_add(&command, usual[i]);
    if (command.count == 0)
        cli_die(CLI_EXIT_USAGE, "no C compiler found: install GCC or Clang, or name one in $CC");
    return &command;
}

void cli_compile_start(cli_process *job, const cli_strings *arguments)
{
    static unsigned serial;
    const char *log = cli_temp_path("compiler-%u.log", ++serial);
    *job = (cli_process){.stdout_path = log,
                         .stderr_path = log,
                         .time_limit_ns = TIME_LIMIT_S * CLI_SECOND,
                         .memory_limit = MEMORY_LIMIT};
    cli_strings command = {0};
    cli_strings_extend(&command, compiler_command());
    cli_strings_extend(&command, arguments);
    cli_process_start(job, &command);
    cli_strings_free(&command);
}

static char *read_log(const char *path)
{
    char *text = cli_alloc(MESSAGE_LIMIT + 1, 1);
    FILE *stream = fopen(path, "r");
    if (!stream)
        return text;
    char *last_line =
        fread(text, 1, MESSAGE_LIMIT, stream) == MESSAGE_LIMIT ? strrchr(text, '\n') : NULL;
    if (last_line)
        last_line[1] = '\0';
    fclose(stream);
    return text;
}

bool cli_compile_wait(cli_process *job, char **messages)
{
    bool compiled = cli_process_wait(job);
    if (job->end == CLI_PROCESS_NOT_STARTED)
        cli_die(CLI_EXIT_USAGE, "cannot run the C compiler '%s': %s; name GCC or Clang in $CC",
                compiler_command()->items[0], strerror(job->code));
    char *log = read_log(job->stderr_path);
    struct statvfs disk;
    if (!compiled &&
        (strstr(log, strerror(ENOSPC)) != NULL ||
         (statvfs(job->stderr_path, &disk) == 0 && disk.f_blocks > 0 && disk.f_bavail == 0)))
        cli_die(CLI_EXIT_USAGE, "cannot compile: the disk with the temporary folder is full; free "
                                "some space or set TMPDIR");
    if (job->end == CLI_PROCESS_TIMED_OUT)
        *messages = cli_format("%sThe compiler was stopped after %d seconds.\n", log, TIME_LIMIT_S);
    else if (job->end == CLI_PROCESS_SIGNALLED)
        *messages = cli_format("%sThe compiler died: %s.\n", log, strsignal(job->code));
    else if (job->end == CLI_PROCESS_INTERRUPTED)
        *messages = cli_format("%sThe compiler was interrupted.\n", log);
    else
        *messages = cli_format("%s", log);
    free(log);
    return compiled;
}

bool cli_try_compile(const cli_strings *arguments, char **messages)
{
    cli_process job;
    cli_compile_start(&job, arguments);
    return cli_compile_wait(&job, messages);
}

void cli_compile(const cli_strings *arguments, const char *subject)
{
    char *messages = NULL;
    bool compiled = cli_try_compile(arguments, &messages);
    if (!compiled)
        cli_exit_if_interrupted();
    cli_progress_clear();
    fputs(messages, stderr);
    free(messages);
    if (!compiled)
        cli_die(CLI_EXIT_USAGE, "%s does not compile", subject);
}

const char *cli_compiler_version(void)
{
    static char *version;
    if (version)
        return version;
    cli_strings arguments = {0};
    cli_strings_add(&arguments, "--version");
    if (!cli_try_compile(&arguments, &version)) {
        cli_exit_if_interrupted();
        fputs(version, stderr);
        cli_die(CLI_EXIT_USAGE, "'%s' does not work as a C compiler; name GCC or Clang in $CC",
                cli_strings_join(compiler_command(), " ", " "));
    }
    cli_strings_free(&arguments);
    version[strcspn(version, "\n")] = '\0';
    return version;
}

bool cli_compiler_is_clang(void)
{
    return strstr(cli_compiler_version(), "clang") != NULL;
}

void cli_compile_add_user_flags(cli_strings *flags, const cli_strings *defines,
                                const cli_strings *includes)
{
    for (size_t i = 0; i < defines->count; i++)
        cli_strings_addf(flags, "-D%s", defines->items[i]);
    for (size_t i = 0; i < includes->count; i++)
        cli_strings_addf(flags, "-I%s", includes->items[i]);
}
