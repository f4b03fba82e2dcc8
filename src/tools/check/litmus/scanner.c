#include "check/litmus/scanner.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void scan_fail(scanner_t *in, unsigned line, const char *format, ...)
{
    if (!in->error) {
        va_list arguments;
        va_start(arguments, format);
        char *cause = cli_vformat(format, arguments), *printable = cli_printable(cause);
        va_end(arguments);
        in->error = cli_format("%u: %s", line, printable);
        free(cause);
        free(printable);
    }
    in->kind = TOKEN_END;
    in->text[0] = '\0';
}

void scan_expected(scanner_t *in, const char *what)
{
    if (in->kind == TOKEN_END)
        scan_fail(in, in->taken_line, "expected %s, but the file ends", what);
    else
        scan_fail(in, in->line, "expected %s, but found '%s'", what, in->text);
}

/* Comments nest, as in OCaml. */
static void skip_blanks(scanner_t *in)
{
    unsigned depth = 0, opened = 0;
    for (; *in->rest != '\0'; in->rest++) {
        in->line += *in->rest == '\n';
        if (strncmp(in->rest, "(*", 2) == 0) {
            opened = depth++ == 0 ? in->line : opened;
            in->rest++;
        } else if (depth > 0 && strncmp(in->rest, "*)", 2) == 0) {
            depth--;
            in->rest++;
        } else if (depth == 0 && !isspace((unsigned char)*in->rest)) {
            return;
        }
    }
    if (depth > 0)
        scan_fail(in, opened, "this comment is never closed");
}

static bool is_in_name(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '.';
}

static size_t token_length(const char *at)
{
    static const char *const pairs[] = {"/\\", "\\/", "=>", "<<", "!=", "<>", "=="};
    for (size_t i = 0; i < CLI_COUNT(pairs); i++)
        if (strncmp(at, pairs[i], 2) == 0)
            return 2;
    size_t length = 1;
    while (is_in_name(*at) || *at == '%' ? is_in_name(at[length]) : (at[length] & 0xc0) == 0x80)
        length++;
    return length;
}

static void read_number(scanner_t *in)
{
    char *end = NULL;
    errno = 0;
    in->number = strtoull(in->text, &end, tolower((unsigned char)in->text[1]) == 'x' ? 16 : 10);
    if (*end != '\0' || errno != 0)
        scan_fail(in, in->line, "'%s' is not a number that fits 64 bits", in->text);
}

void scan(scanner_t *in)
{
    in->taken_end = in->rest;
    in->taken_line = in->line;
    in->kind = TOKEN_END;
    in->text[0] = '\0';
    skip_blanks(in);
    in->start = in->rest;
    if (in->error || *in->rest == '\0')
        return;
    size_t length = token_length(in->rest);
    if (length >= sizeof in->text) {
        scan_fail(in, in->line, "a name may have at most %zu characters", sizeof in->text - 1);
        return;
    }
    memcpy(in->text, in->rest, length);
    in->text[length] = '\0';
    in->rest += length;
    in->kind = isdigit((unsigned char)in->text[0])             ? TOKEN_NUMBER
               : is_in_name(in->text[0]) || in->text[0] == '%' ? TOKEN_NAME
                                                               : TOKEN_SIGN;
    if (in->kind == TOKEN_NUMBER)
        read_number(in);
}

bool scan_is(const scanner_t *in, const char *text)
{
    return strcasecmp(in->text, text) == 0;
}

bool scan_accept(scanner_t *in, const char *text)
{
    bool is_there = scan_is(in, text);
    if (is_there)
        scan(in);
    return is_there;
}

void scan_expect(scanner_t *in, const char *text)
{
    if (scan_accept(in, text))
        return;
    char *quoted = cli_format("'%s'", text);
    scan_expected(in, quoted);
    free(quoted);
}

uint64_t scan_number(scanner_t *in)
{
    bool is_negative = scan_accept(in, "-");
    uint64_t number = in->number;
    if (in->kind != TOKEN_NUMBER)
        scan_expected(in, "a number");
    scan(in);
    return is_negative ? -number : number;
}

bool scan_is_followed_by(const scanner_t *in, const char *text)
{
    if (in->error)
        return false;
    scanner_t ahead = *in;
    scan(&ahead);
    free(ahead.error);
    return scan_is(&ahead, text);
}
