/**
 * @file
 * Symbols as the source spells them.
 */
#ifndef SUPPORT_DEMANGLE_H
#define SUPPORT_DEMANGLE_H

/** A C or C++ symbol's name, without parameters. The caller frees it. */
char *cli_demangle(const char *symbol);

#endif
