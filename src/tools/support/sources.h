/**
 * @file
 * Finding the sources that the commands compile at run time.
 *
 * In a build tree they are the checkout. Installed, they are under `<datadir>/plsync`, laid out
 * like the checkout, and are found relative to the executable, so a prefix can be moved.
 * To install one: `install_data('x.c', install_dir: cli_sources_dir / 'src/part')`.
 */
#ifndef SUPPORT_SOURCES_H
#define SUPPORT_SOURCES_H

#include "support/text.h"

/** The checkout or `<datadir>/plsync`, absolute. Do not free it. */
const char *cli_sources_root(void);

/** The directory that holds `plsync/atomic.h`, absolute. Do not free it. */
const char *cli_sources_include_dir(void);

/** The absolute path of, say, "src/tools/catalog/tas.h". Exits if it is missing. The caller frees
 * it. */
char *cli_sources_path(const char *relative);

/** Adds the -I flags for `<plsync/x.h>` and for "part/x.h" under src and src/tools. */
void cli_sources_add_flags(cli_strings *arguments);

#endif
