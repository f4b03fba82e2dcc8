/* The command line. */
#ifndef SIM_OPTIONS_H
#define SIM_OPTIONS_H

#include "simulator/setup.h"
#include "simulator/subject.h"

typedef struct {
    sim_setup_t setup;
    sim_subjects_t subjects;
    cli_numbers cores; /* In rising order. */
    cli_strings compiler_flags;
    char *topology;
    bool list;
    bool json;
    const char *html;
} sim_options_t;

/* Exits on bad usage, and after --help or --version. */
void sim_parse_options(int argc, char **argv, sim_options_t *options);
void sim_options_free(sim_options_t *options);

#endif
