/* Turning a subject's sources into a shared object whose every access calls a hook. */
#ifndef RUNTIME_COMPILE_COMPILE_H
#define RUNTIME_COMPILE_COMPILE_H

#include "runtime/model.h"
#include "support/text.h"

/* Whether a source's name ends in ".cpp". */
bool model_has_cxx(const model_config_t *config);

/* Adds the subject's assembly files, named after `stem`, to `parts`. Like the next two, it sets
 * `*error` on failure. */
bool model_compile(const model_config_t *config, const char *stem, cli_strings *parts,
                   char **error);

/* Adds libplsync's. They are compiled again only if the configuration has changed. */
bool model_compile_library(const model_config_t *config, cli_strings *parts, char **error);

/* Returns the object's path, which the caller does not free, or NULL. */
const char *model_link(const cli_strings *parts, char **error);

#endif
