/**
 * @file
 * JSON output that survives any name.
 */
#ifndef SUPPORT_JSON_H
#define SUPPORT_JSON_H

#include <jansson.h>
#include <stdio.h>

/** A JSON string from any bytes (invalid UTF-8 becomes U+FFFD), or JSON null for NULL. */
json_t *cli_json_string(const char *bytes);

/** A JSON number, or JSON null for an infinity or NaN. */
json_t *cli_json_real(double value);

/** Writes the document indented, with reals to nine digits and a final newline. */
void cli_json_print(FILE *stream, const json_t *document);

#endif
