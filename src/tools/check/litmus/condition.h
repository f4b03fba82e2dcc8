/* The end of a litmus file: what to show of a final state, and what to ask of it. */
#ifndef CHECK_LITMUS_CONDITION_H
#define CHECK_LITMUS_CONDITION_H

#include "check/litmus/decoder.h"

/* Takes "1:" or "P1:" and returns the thread, or returns -1 if neither is there. */
int take_thread(decoder_t *d);

/* Takes a number, or the name of a location for its address. */
uint64_t take_datum(decoder_t *d);

bool condition_begins(const scanner_t *in);
void condition_parse(decoder_t *d);

/* `values` has one for each observed_t. `truths` gets one for each term. */
void condition_evaluate(const litmus_t *test, const uint64_t *values, bool *truths);

#endif
