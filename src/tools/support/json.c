#include "support/json.h"

#include "support/text.h"

#include <math.h>
#include <stdlib.h>

json_t *cli_json_string(const char *bytes)
{
    if (!bytes)
        return json_null();
    char *text = cli_valid_utf8(bytes);
    json_t *string = json_string(text);
    free(text);
    return string;
}

json_t *cli_json_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

void cli_json_print(FILE *stream, const json_t *document)
{
    /* A failed write stays in the stream's error flag for whoever closes it. */
    json_dumpf(document, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(9) | JSON_ENCODE_ANY);
    fputc('\n', stream);
}
