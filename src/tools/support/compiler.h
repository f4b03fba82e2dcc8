/**
 * @file
 * Running the user's C compiler: $CC, or else the first of cc, gcc and clang on $PATH.
 *
 * $CC may hold arguments ("ccache gcc -m64"), with quotes and backslashes as in a shell.
 * Nothing in it is expanded, and no shell runs.
 */
#ifndef SUPPORT_COMPILER_H
#define SUPPORT_COMPILER_H

#include "support/process.h"
#include "support/text.h"

/** The first line of the compiler's --version. Exits if there is no compiler. Do not free it. */
const char *cli_compiler_version(void);

/** Whether the compiler is Clang, whatever it is called. */
bool cli_compiler_is_clang(void);

/** Starts the compiler with `arguments`, for callers that run several at once. */
void cli_compile_start(cli_process *job, const cli_strings *arguments);

/**
 * Waits for the compiler; true on success. `*messages` receives what it printed (the first
 * 64 KiB; the caller frees it), or why it was stopped: it gets a minute and 4 GiB.
 * Exits if it cannot be started.
 */
bool cli_compile_wait(cli_process *job, char **messages);

/** cli_compile_start(), then cli_compile_wait(). */
bool cli_try_compile(const cli_strings *arguments, char **messages);

/**
 * Runs the compiler and passes what it prints on to standard error.
 * On failure adds "`subject` does not compile" and exits with CLI_EXIT_USAGE.
 */
void cli_compile(const cli_strings *arguments, const char *subject);

/** Appends the values of the options -D and -I, as flags. */
void cli_compile_add_user_flags(cli_strings *flags, const cli_strings *defines,
                                const cli_strings *includes);

#endif
