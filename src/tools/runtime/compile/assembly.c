/*
 * Looks through the compiler's output for instructions that act behind the hooks' back. A verdict
 * that ignored them would be about another program, so they are refused.
 *
 * Spin hints are let through. So that they take simulated time, the call that counts their basic
 * block is renamed, in place, to one that reports a hint.
 */
#include "runtime/compile/compile.h"
#include "support/cli.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_FILES = 1024,
    DECIMAL = 10
};

static const char blanks[] = " \t\r\n";

/* With nop, all that inline assembly may hold. "rep; nop" is an old spelling of pause. */
static const char *const spin_hints[] = {"pause", "yield", "isb", "rep", NULL};

static const char block_hook[] = "__sanitizer_cov_trace_pc";
static const char hint_hook[sizeof block_hook] = "pls_impl_model_hint_once";

/* What intrinsics, or functions that opt out of the sanitizer, may leave in compiled code. */
static const char *const unseen[] = {"lock",   "mfence", "sfence",  "lfence",  "rdtsc",
                                     "rdtscp", "rdrand", "rdseed",  "rdpid",   "xbegin",
                                     "dmb",    "dsb",    "movntil", "movntiq", NULL};

typedef struct {
    FILE *stream;
    long block_call; /* Where the last block hook's name is in the file; 0 before the first. */
    bool in_inline;
    unsigned long file;
    unsigned long line;
    char *files[MAX_FILES];
} scanner_t;

static bool starts_with_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncmp(text, word, length) == 0 && strchr(blanks, text[length]) != NULL;
}

static bool starts_with_any(const char *text, const char *const *words)
{
    for (; *words != NULL; words++)
        if (starts_with_word(text, *words))
            return true;
    return false;
}

/* `.file 3 "dir" "name"`, where the directory is optional. */
static void note_file(scanner_t *scanner, char *operands)
{
    unsigned long number = strtoul(operands, NULL, DECIMAL);
    char *end = strrchr(operands, '"');

    if (number >= MAX_FILES || end == NULL)
        return;
    *end = '\0';
    const char *start = strrchr(operands, '"');
    if (start != NULL) {
        free(scanner->files[number]);
        scanner->files[number] = cli_printable(start + 1);
    }
}

static char *refusal(const scanner_t *scanner, const char *statement)
{
    const char *file = scanner->file < MAX_FILES ? scanner->files[scanner->file] : NULL;
    char *text = cli_format("%s", statement);

    for (char *tab = strchr(text, '\t'); tab != NULL; tab = strchr(tab, '\t'))
        *tab = ' ';
    char *shown = cli_printable(text);
    char *message =
        cli_format("%s:%lu: unsupported: %s '%s'; use <stdatomic.h> or <plsync/atomic.h>",
                   file != NULL ? file : "?", scanner->line,
                   scanner->in_inline ? "inline assembly" : "the instruction", shown);
    free(shown);
    free(text);
    return message;
}

static bool is_harmless_inline(const char *statement)
{
    if (starts_with_word(statement, "rep")) {
        statement += strlen("rep");
        statement += strspn(statement, blanks);
    }
    return *statement == '\0' || *statement == '#' || *statement == '/' ||
           starts_with_word(statement, "nop") || starts_with_any(statement, spin_hints);
}

static void report_hint(const scanner_t *scanner)
{
    if (scanner->block_call > 0 &&
        pwrite(fileno(scanner->stream), hint_hook, strlen(hint_hook), scanner->block_call) < 0)
        cli_die(CLI_EXIT_USAGE, "cannot write a temporary file: %s", strerror(errno));
}

static char *vet_statements(const scanner_t *scanner, char *line)
{
    char *rest = NULL;

    for (char *each = strtok_r(line, ";\n", &rest); each != NULL;
         each = strtok_r(NULL, ";\n", &rest)) {
        each += strspn(each, blanks);
        if (scanner->in_inline ? !is_harmless_inline(each) : starts_with_any(each, unseen))
            return refusal(scanner, each);
        if (scanner->in_inline && starts_with_any(each, spin_hints))
            report_hint(scanner);
    }
    return NULL;
}

static char *vet_line(scanner_t *scanner, char *line)
{
    line += strspn(line, blanks);
    if (*line == '#' || *line == '/') {
        line += strspn(line, "#/");
        if (starts_with_word(line, "APP") || starts_with_word(line, "NO_APP"))
            scanner->in_inline = *line == 'A';
    } else if (starts_with_word(line, ".file")) {
        note_file(scanner, line + strlen(".file"));
    } else if (starts_with_word(line, ".loc")) {
        scanner->file = strtoul(line + strlen(".loc"), &line, DECIMAL);
        scanner->line = strtoul(line, NULL, DECIMAL);
    } else if (scanner->in_inline ? *line != '.' || starts_with_word(line, ".byte") ||
                                        starts_with_word(line, ".inst")
                                  : *line != '.') {
        return vet_statements(scanner, line);
    }
    return NULL;
}

char *model_vet_assembly(const char *path)
{
    FILE *stream = fopen(path, "r+");
    scanner_t scanner = {.stream = stream};
    char *problem = NULL;
    char *line = NULL;
    size_t capacity = 0;

    if (stream == NULL)
        return cli_format("the compiler wrote no output; is $CC a C compiler?");
    for (long start = 0, length = 0;
         problem == NULL && (length = getline(&line, &capacity, stream)) >= 0; start += length) {
        const char *call = strstr(line, block_hook);
        if (call != NULL)
            scanner.block_call = start + (call - line);
        problem = vet_line(&scanner, line);
    }
    for (size_t i = 0; i < MAX_FILES; i++)
        free(scanner.files[i]);
    free(line);
    (void)fclose(stream);
    return problem;
}
