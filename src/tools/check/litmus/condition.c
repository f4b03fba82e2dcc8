#include "check/litmus/condition.h"

#include "support/array.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    DEEPEST = 200
};

int take_thread(decoder_t *d)
{
    scanner_t *in = d->in;
    if (!scan_is_followed_by(in, ":"))
        return -1;
    int thread = numbered(in->text, in->kind == TOKEN_NUMBER ? "" : "P", LITMUS_THREADS);
    if (thread < 0)
        scan_fail(in, in->line, "'%s' is not a thread: a test may have P0 to P%d", in->text,
                  LITMUS_THREADS - 1);
    scan(in);
    scan(in);
    return thread < 0 ? 0 : thread;
}

uint64_t take_datum(decoder_t *d)
{
    scan_accept(d->in, "&");
    return d->in->kind == TOKEN_NAME ? litmus_address(take_location(d)) : scan_number(d->in);
}

static int32_t take_observed(decoder_t *d, bool is_shown)
{
    litmus_t *test = d->test;
    observed_t wanted = {.thread = take_thread(d)};
    if (wanted.thread >= test->thread_count)
        scan_fail(d->in, d->in->taken_line, "the test has no thread P%d", wanted.thread);
    if (wanted.thread >= 0) {
        const char *prefix = test->architecture->register_prefix;
        snprintf(wanted.name, sizeof wanted.name, "%d:%s", wanted.thread % LITMUS_THREADS,
                 d->in->text);
        wanted.index = take_register(d).reg;
        if (prefix && wanted.index < ZERO)
            snprintf(wanted.name, sizeof wanted.name, "%d:%s%d", wanted.thread, prefix,
                     wanted.index);
    } else {
        bool has_brackets = scan_accept(d->in, "[");
        wanted.index = take_location(d);
        snprintf(wanted.name, sizeof wanted.name, "[%s]", test->locations[wanted.index]);
        if (has_brackets)
            scan_expect(d->in, "]");
    }
    int i = 0;
    while (i < test->observed_count &&
           (test->observed[i].thread != wanted.thread || test->observed[i].index != wanted.index))
        i++;
    if (i == LITMUS_OBSERVED) {
        scan_fail(d->in, d->in->line, "a final state may have at most %d values", LITMUS_OBSERVED);
        return 0;
    }
    if (i == test->observed_count)
        test->observed[test->observed_count++] = wanted;
    test->observed[i].is_shown |= is_shown;
    return i;
}

static int32_t add_term(litmus_t *test, term_t term)
{
    ARRAY_RESERVE(test->terms, test->term_capacity, test->term_count + 1);
    test->terms[test->term_count] = term;
    return test->term_count++;
}

static int32_t negate(litmus_t *test, int32_t term)
{
    return add_term(test, (term_t){TERM_NOT, .left = term});
}

static int32_t take_proposition(decoder_t *d, bool is_shown, unsigned depth);

/* NOLINTBEGIN(misc-no-recursion): the depth is bounded. */
static int32_t take_factor(decoder_t *d, bool is_shown, unsigned depth)
{
    scanner_t *in = d->in;
    if (depth > DEEPEST)
        scan_fail(in, in->line, "a condition may nest at most %d deep", DEEPEST);
    if (scan_accept(in, "~") || scan_accept(in, "not"))
        return negate(d->test, take_factor(d, is_shown, depth + 1));
    if (scan_accept(in, "(")) {
        int32_t inner = take_proposition(d, is_shown, depth + 1);
        scan_expect(in, ")");
        return inner;
    }
    if (scan_accept(in, "true"))
        return add_term(d->test, (term_t){.kind = TERM_TRUE});
    if (scan_accept(in, "false"))
        return negate(d->test, add_term(d->test, (term_t){.kind = TERM_TRUE}));
    term_t term = {TERM_EQUAL, .left = take_observed(d, is_shown)};
    bool differs = scan_accept(in, "!=") || scan_accept(in, "<>");
    if (!differs && !scan_accept(in, "=="))
        scan_expect(in, "=");
    term.value = litmus_as_shown(take_datum(d));
    return differs ? negate(d->test, add_term(d->test, term)) : add_term(d->test, term);
}

static int32_t take_conjunction(decoder_t *d, bool is_shown, unsigned depth)
{
    int32_t left = take_factor(d, is_shown, depth);
    while (scan_accept(d->in, "/\\"))
        left = add_term(d->test, (term_t){TERM_AND, left, take_factor(d, is_shown, depth), 0});
    return left;
}

static int32_t take_proposition(decoder_t *d, bool is_shown, unsigned depth)
{
    int32_t left = take_conjunction(d, is_shown, depth);
    while (scan_accept(d->in, "\\/"))
        left = add_term(d->test, (term_t){TERM_OR, left, take_conjunction(d, is_shown, depth), 0});
    if (!scan_accept(d->in, "=>"))
        return left;
    left = negate(d->test, left);
    return add_term(d->test, (term_t){TERM_OR, left, take_proposition(d, is_shown, depth + 1), 0});
}
/* NOLINTEND(misc-no-recursion) */

bool condition_begins(const scanner_t *in)
{
    static const char *const words[] = {"",  "locations", "filter", "exists",
                                        "~", "forall",    "final",  "<<"};
    for (size_t i = 0; i < CLI_COUNT(words); i++)
        if (scan_is(in, words[i]))
            return true;
    return false;
}

static char *on_one_line(const char *start, const char *end)
{
    char *text = cli_alloc((size_t)(end - start) + 1, 1), *to = text;
    for (; start < end; start++)
        if (!isspace((unsigned char)*start) || (to != text && to[-1] != ' '))
            *to++ = isspace((unsigned char)*start) ? ' ' : *start;
    return text;
}

void condition_parse(decoder_t *d)
{
    scanner_t *in = d->in;
    litmus_t *test = d->test;
    test->filter = test->condition = add_term(test, (term_t){.kind = TERM_TRUE});
    if (scan_accept(in, "locations")) {
        scan_expect(in, "[");
        while (!in->error && !scan_accept(in, "]")) {
            take_observed(d, true);
            scan_accept(in, "*");
            scan_accept(in, ";");
        }
    }
    if (scan_accept(in, "filter"))
        test->filter = take_proposition(d, false, 0);
    test->quantifier = FOR_ALL;
    if (in->kind == TOKEN_END || scan_is(in, "<<")) {
        test->condition_text = cli_format("(true)");
        return;
    }
    if (!scan_accept(in, "forall")) {
        test->quantifier = scan_accept(in, "~") ? EXISTS_NOT : EXISTS;
        if (!scan_accept(in, "final"))
            scan_expect(in, "exists");
    }
    const char *start = in->start;
    test->condition = take_proposition(d, true, 0);
    test->condition_text = on_one_line(start, in->error ? start : in->taken_end);
    scan_accept(in, ";");
    /* What may follow is for other tools. */
    if (in->kind != TOKEN_END && !scan_is(in, "<<") && !scan_is(in, "with"))
        scan_expected(in, "the end of the condition");
}

void condition_evaluate(const litmus_t *test, const uint64_t *values, bool *truths)
{
    for (int32_t i = 0; i < test->term_count; i++) {
        const term_t *term = &test->terms[i];
        truths[i] = term->kind == TERM_EQUAL ? values[term->left] == term->value
                    : term->kind == TERM_NOT ? !truths[term->left]
                    : term->kind == TERM_AND ? truths[term->left] && truths[term->right]
                    : term->kind == TERM_OR  ? truths[term->left] || truths[term->right]
                                             : true;
    }
}
