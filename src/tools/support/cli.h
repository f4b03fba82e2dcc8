/**
 * @file
 * The habits that plsync's commands share. This header includes all of them.
 *
 *     int main(int argc, char **argv)
 *     {
 *         cli_begin("plsync-bench");
 *         cli_parse(&command, argc, argv);
 *         ...
 *         return cli_finish(CLI_EXIT_OK);
 *     }
 *
 * Unless its comment says otherwise, a function that meets bad input prints the cause and exits
 * with CLI_EXIT_USAGE (CLI_EXIT_LIMIT when out of memory), so callers have no errors to check.
 * Call everything from one thread; only cli_interrupted() may be called from any.
 */
#ifndef SUPPORT_CLI_H
#define SUPPORT_CLI_H

#include "support/cleanup.h"
#include "support/clock.h"
#include "support/compiler.h"
#include "support/input.h"
#include "support/json.h"
#include "support/message.h"
#include "support/names.h"
#include "support/options.h"
#include "support/output.h"
#include "support/process.h"
#include "support/program.h"
#include "support/progress.h"
#include "support/sources.h"
#include "support/text.h"
#include "support/user_file.h"
#include "support/values.h"

#endif
