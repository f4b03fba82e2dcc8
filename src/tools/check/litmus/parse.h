/* Reading a litmus file. */
#ifndef CHECK_LITMUS_PARSE_H
#define CHECK_LITMUS_PARSE_H

#include "check/litmus/test.h"

/* Returns NULL, or "LINE: cause" for the caller to free. Either way, free the test afterwards. */
char *litmus_parse(litmus_t *test, const char *text);

void litmus_free(litmus_t *test);

#endif
