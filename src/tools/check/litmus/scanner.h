/* The tokens of a litmus file. After the first error there are no more, so every loop ends. */
#ifndef CHECK_LITMUS_SCANNER_H
#define CHECK_LITMUS_SCANNER_H

#include "check/litmus/test.h"
#include "support/text.h"

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_SIGN,
} token_kind_t;

typedef struct {
    token_kind_t kind;
    char text[LITMUS_NAME];
    uint64_t number;
    unsigned line;
    const char *start, *rest; /* The token's place in the file, and what follows it. */
    const char *taken_end;    /* The end of the token before. */
    unsigned taken_line;
    char *error; /* "LINE: cause"; the owner frees it. */
} scanner_t;

/* Moves to the next token. */
void scan(scanner_t *in);

void scan_fail(scanner_t *in, unsigned line, const char *format, ...) CLI_PRINTF(3, 4);

/* Fails with "expected `what`", and names the token. */
void scan_expected(scanner_t *in, const char *what);

/* Whether the token is this one, in either letter case. */
bool scan_is(const scanner_t *in, const char *text);

/* The same, and moves past it if so. */
bool scan_accept(scanner_t *in, const char *text);

void scan_expect(scanner_t *in, const char *text);

/* A number, which may have a minus sign. */
uint64_t scan_number(scanner_t *in);

/* Whether the token after this one is `text`. */
bool scan_is_followed_by(const scanner_t *in, const char *text);

#endif
