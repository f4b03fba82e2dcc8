/*
 * Spin hints are let through. So that they take simulated time, the call that counts their basic
 * block is renamed, in place, to one that reports a hint.
 */
#include "runtime/compile/assembly.h"

#include "runtime/compile/x86.h"
#include "runtime/host.h"
#include "support/cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_QUOTE = 60
};

static const char blanks[] = " \t\r\n";

/* "rep; nop" is an old spelling of pause. */
static const char *const spin_hints[] = {"pause", "yield", "isb", "rep nop", NULL};

static const char block_hook[] = "__sanitizer_cov_trace_pc";
static const char hint_hook[sizeof block_hook] = "pls_impl_model_hint_once";

/* What intrinsics may leave in compiled code. */
static const char *const unseen[] = {"lock",   "mfence",  "sfence",  "lfence",  "rdtsc", "rdtscp",
                                     "rdrand", "rdseed",  "rdpid",   "xbegin",  "dmb",   "dsb",
                                     "movnti", "movntil", "movntiq", "movntdq", NULL};

/* Directives that can hide an instruction. */
static const char *const data[] = {".byte",  ".short", ".word",         ".long",  ".quad", ".inst",
                                   ".ascii", ".fill",  ".intel_syntax", ".macro", NULL};

typedef struct {
    FILE *out;
    char *text; /* What `out` has written. */
    size_t length;
    long block_call; /* Where the last block hook's name is in it; 0 before the first. */
    bool in_inline, needs_stub;
    const char *prefix; /* "lock" or "rep", if that came as a statement of its own. */
} rewriter_t;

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

static void refuse(const rewriter_t *rewriter, const char *statement)
{
    char name[sizeof MODEL_REFUSED_PREFIX + (size_t)2 * LONGEST_QUOTE] = MODEL_REFUSED_PREFIX;
    for (size_t i = 0; i < LONGEST_QUOTE && statement[i] != '\0'; i++)
        sprintf(name + strlen(name), "%02x",
                statement[i] == '\t' ? ' ' : (unsigned char)statement[i]);
    fprintf(rewriter->out, HOST_CALL, name);
}

char *model_refusal_of(const char *name)
{
    char statement[LONGEST_QUOTE + 1] = {0};
    name += strlen(MODEL_REFUSED_PREFIX);
    for (size_t i = 0; i < LONGEST_QUOTE && name[2 * i] != '\0' && name[2 * i + 1] != '\0'; i++)
        statement[i] = (char)strtol((char[]){name[2 * i], name[2 * i + 1], '\0'}, NULL, 16);
    char *shown = cli_printable(statement);
    char *message = cli_format("the instruction '%s' is not supported", shown);
    free(shown);
    return message;
}

static void write_instruction(rewriter_t *rewriter, const char *prefix, const char *instruction)
{
    char *whole = cli_format("%s%s%s", prefix ? prefix : "", prefix ? " " : "", instruction);
    bool locked = prefix != NULL && strcmp(prefix, "lock") == 0;
    if (starts_with_any(whole, spin_hints)) {
        if (rewriter->block_call > 0 && fflush(rewriter->out) == 0)
            memcpy(rewriter->text + rewriter->block_call, hint_hook, sizeof hint_hook - 1);
    } else if (HOST_MACHINE == EM_X86_64 && (locked || prefix == NULL) &&
               model_x86_translate(rewriter->out, instruction, locked)) {
        rewriter->needs_stub = true;
    } else if (!starts_with_word(whole, "nop")) {
        refuse(rewriter, whole);
    }
    free(whole);
}

static void write_statement(rewriter_t *rewriter, char *statement)
{
    static const char *const prefixes[] = {"lock", "rep"};
    statement += strspn(statement, blanks);
    size_t word = strcspn(statement, " \t:");
    if (statement[word] == ':') {
        fprintf(rewriter->out, "%.*s:\n", (int)word, statement);
        write_statement(rewriter, statement + word + 1);
        return;
    }
    if (*statement == '.' && !starts_with_any(statement, data)) {
        fprintf(rewriter->out, "\t%s\n", statement);
        return;
    }
    for (size_t i = 0; i < word; i++)
        statement[i] = (char)tolower((unsigned char)statement[i]);
    for (size_t i = 0; i < CLI_COUNT(prefixes); i++) {
        if (starts_with_word(statement, prefixes[i])) {
            rewriter->prefix = prefixes[i];
            write_statement(rewriter, statement + word);
            return;
        }
    }
    if (*statement != '\0') {
        write_instruction(rewriter, rewriter->prefix, statement);
        rewriter->prefix = NULL;
    }
}

static void blank_out_comments(char *line)
{
    for (char *start, *end;
         (start = strstr(line, "/*")) != NULL && (end = strstr(start, "*/")) != NULL;)
        memset(start, ' ', (size_t)(end + 2 - start));
    char *rest = strstr(line, HOST_MACHINE == EM_X86_64 ? "#" : "//");
    if (rest != NULL)
        *rest = '\0';
}

static void write_line(rewriter_t *rewriter, char *line)
{
    const char *start = line + strspn(line, blanks);
    const char *marker = start + strspn(start, "#/");
    bool is_comment = marker != start && start[1] != '*';
    if (is_comment && (starts_with_word(marker, "APP") || starts_with_word(marker, "NO_APP")))
        rewriter->in_inline = *marker == 'A';
    /* GCC leaves its own directives between pieces of inline assembly. */
    bool is_directive =
        *start == '.' && strchr(start, '"') != NULL && !starts_with_any(start, data);
    if (is_comment)
        return;
    if (is_directive ||
        !(rewriter->in_inline || rewriter->prefix != NULL || starts_with_any(start, unseen))) {
        const char *call = strstr(line, block_hook);
        if (call != NULL)
            rewriter->block_call = ftell(rewriter->out) + (call - line);
        fputs(line, rewriter->out);
        return;
    }
    blank_out_comments(line);
    for (char *each; (each = strsep(&line, ";\n")) != NULL;)
        write_statement(rewriter, each);
}

char *model_rewrite_assembly(const char *path)
{
    FILE *stream = fopen(path, "r");
    rewriter_t rewriter = {0};
    char *line = NULL;
    size_t capacity = 0;

    if (stream == NULL)
        return cli_format("the compiler wrote no output; is $CC a C compiler?");
    if ((rewriter.out = open_memstream(&rewriter.text, &rewriter.length)) == NULL)
        cli_die(CLI_EXIT_LIMIT, "out of memory");
    while (getline(&line, &capacity, stream) >= 0)
        write_line(&rewriter, line);
    if (rewriter.needs_stub)
        model_x86_write_stub(rewriter.out);
    free(line);
    (void)fclose(rewriter.out);
    stream = freopen(path, "w", stream);
    if (stream == NULL || fputs(rewriter.text, stream) == EOF || fclose(stream) != 0)
        cli_die(CLI_EXIT_USAGE, "cannot write a temporary file: %s", strerror(errno));
    free(rewriter.text);
    return NULL;
}
