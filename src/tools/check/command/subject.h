/* What is to be checked: a user's program, or a client around an algorithm. */
#ifndef CHECK_COMMAND_SUBJECT_H
#define CHECK_COMMAND_SUBJECT_H

#include "check/command/settings.h"

/* Examines the open subject. `config` has all but a model. */
typedef void subject_visitor_t(void *context, const char *name, search_config_t config);

/*
 * Compiles and opens, one after another, each subject that the command line asks for. Exits with
 * the compiler's message, or with what is unsupported.
 */
void subjects_visit(const settings_t *settings, subject_visitor_t *visitor, void *context);

#endif
