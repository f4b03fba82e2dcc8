#include "check/litmus/parse.h"

#include "check/litmus/condition.h"

#include <stdlib.h>
#include <string.h>

static void parse_architecture(decoder_t *d)
{
    static const architecture_t *const known[] = {&aarch64_architecture, &arm_architecture,
                                                  &power_architecture,   &riscv_architecture,
                                                  &x86_architecture,     &x86_64_architecture};
    d->test->architecture = known[0];
    for (size_t i = 0; i < CLI_COUNT(known); i++) {
        if (scan_is(d->in, known[i]->name)) {
            d->test->architecture = known[i];
            return;
        }
    }
    scan_expected(d->in, "AArch64, ARM, PPC, RISCV, X86 or X86_64 as the first word");
}

/* The name, and then text for other tools, up to a brace that is not in quotes or a comment. */
static void parse_heading(decoder_t *d)
{
    scanner_t *in = d->in;
    parse_architecture(d);
    in->rest += strspn(in->rest, " \t");
    char *name = cli_format("%.*s", (int)strcspn(in->rest, " \t\n{"), in->rest);
    d->test->name = cli_printable(name);
    in->rest += strlen(name);
    if (*name == '\0')
        scan_fail(in, in->line, "expected the test's name after its architecture");
    free(name);
    bool is_quoted = false;
    for (int depth = 0; *in->rest != '\0' && (*in->rest != '{' || is_quoted || depth > 0);
         in->rest++) {
        in->line += *in->rest == '\n';
        is_quoted = *in->rest != '\n' && is_quoted != (*in->rest == '"');
        if (!is_quoted)
            depth += (strncmp(in->rest, "(*", 2) == 0) - (strncmp(in->rest, "*)", 2) == 0);
    }
    scan(in);
    if (!scan_accept(in, "{"))
        scan_expected(in, "the initial state in braces");
}

static bool is_type(const scanner_t *in)
{
    return scan_is(in, "*") || (in->kind == TOKEN_NAME && !scan_is_followed_by(in, "=") &&
                                !scan_is_followed_by(in, ":") && !scan_is_followed_by(in, ";") &&
                                !scan_is_followed_by(in, "}") && !scan_is_followed_by(in, "["));
}

static void parse_initial_value(decoder_t *d)
{
    scanner_t *in = d->in;
    while (is_type(in))
        scan(in);
    int thread = take_thread(d), reg = CONSTANT, location = 0;
    if (thread >= 0 || in->text[0] == '%') {
        reg = take_register(d).reg;
    } else {
        bool has_brackets = scan_accept(in, "[");
        location = take_location(d);
        if (has_brackets)
            scan_expect(in, "]");
        if (scan_is(in, "["))
            scan_fail(in, in->line, "arrays are not supported");
    }
    if (!scan_accept(in, "="))
        return;
    uint64_t value = take_datum(d);
    if (reg == CONSTANT)
        d->test->initial[location] = value;
    for (int t = 0; t < LITMUS_THREADS; t++)
        if (reg != CONSTANT && reg != ZERO && (thread < 0 || thread == t))
            d->test->threads[t].registers[reg] = value;
}

static void parse_initial_state(decoder_t *d)
{
    while (!d->in->error && !scan_accept(d->in, "}")) {
        if (scan_accept(d->in, ";"))
            continue;
        parse_initial_value(d);
        if (!scan_is(d->in, "}"))
            scan_expect(d->in, ";");
    }
    scan_accept(d->in, ";");
}

static void parse_threads(decoder_t *d)
{
    do {
        if (d->test->thread_count == LITMUS_THREADS) {
            scan_fail(d->in, d->in->line, "a test may have at most %d threads", LITMUS_THREADS);
            return;
        }
        char *name = cli_format("P%d", d->test->thread_count++);
        scan_expect(d->in, name);
        free(name);
    } while (scan_accept(d->in, "|"));
    scan_expect(d->in, ";");
}

static void parse_cell(decoder_t *d)
{
    scanner_t *in = d->in;
    while (scan_is_followed_by(in, ":")) {
        int32_t index = take_label(d);
        label_t *label = &d->labels[index];
        if (label->target >= 0)
            scan_fail(in, in->line, "P%d has the label '%s' twice", d->thread, label->name);
        label->target = d->test->threads[d->thread].count;
        scan(in);
    }
    if (scan_is(in, "|") || scan_is(in, ";"))
        return;
    char written[LITMUS_NAME];
    memcpy(written, in->text, sizeof written);
    take_mnemonic(d);
    if (!d->test->architecture->decode(d))
        scan_fail(in, d->line, "unknown instruction '%s' for %s",
                  strcasecmp(written, d->mnemonic) == 0 ? written : d->mnemonic,
                  d->test->architecture->name);
}

static void parse_row(decoder_t *d)
{
    for (d->thread = 0; d->thread < d->test->thread_count && !d->in->error; d->thread++) {
        parse_cell(d);
        bool is_last = d->thread == d->test->thread_count - 1;
        if (scan_is(d->in, is_last ? "|" : ";"))
            scan_fail(d->in, d->in->line, "this row does not have %d columns, one for each thread",
                      d->test->thread_count);
        scan_expect(d->in, is_last ? ";" : "|");
    }
}

static void resolve_labels(decoder_t *d)
{
    for (const label_t *label = d->labels; label < d->labels + d->label_count; label++)
        if (label->target < 0)
            scan_fail(d->in, label->line, "P%d has no label '%s'", label->thread, label->name);
    for (code_t *code = d->test->threads; code < d->test->threads + LITMUS_THREADS; code++)
        for (int32_t i = 0; i < code->count; i++)
            if (code->ops[i].kind == OP_BRANCH)
                code->ops[i].target = d->labels[code->ops[i].target].target;
}

char *litmus_parse(litmus_t *test, const char *text)
{
    scanner_t in = {.rest = text, .line = 1};
    decoder_t d = {.in = &in, .test = test};
    *test = (litmus_t){0};
    scan(&in);
    parse_heading(&d);
    parse_initial_state(&d);
    parse_threads(&d);
    while (!condition_begins(&in))
        parse_row(&d);
    if (d.label_count != 0)
        resolve_labels(&d);
    condition_parse(&d);
    free(d.labels);
    return in.error;
}

void litmus_free(litmus_t *test)
{
    for (int t = 0; t < LITMUS_THREADS; t++)
        free(test->threads[t].ops);
    free(test->name);
    free(test->terms);
    free(test->condition_text);
}
