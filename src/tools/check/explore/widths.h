/*
 * Atomic accesses of different sizes to the same bytes.
 *
 * When two of them are found unordered, the wider one's bytes become one location, and the search
 * starts again. A narrower access then reads all of it, and changes only its own part.
 */
#ifndef CHECK_EXPLORE_WIDTHS_H
#define CHECK_EXPLORE_WIDTHS_H

#include "check/graph/graph.h"

typedef struct {
    uintptr_t address;
    size_t size;
} width_t;

typedef struct {
    width_t *words;
    int32_t count, capacity;
    bool grew;
} widths_t;

void widths_add(widths_t *widths, width_t word);

/* The word that holds these bytes, or the bytes themselves. */
width_t widths_find(const widths_t *widths, uintptr_t address, size_t size);

/* Makes an access, which has been described as the thread made it, one to its whole location. */
void widths_apply(const widths_t *widths, event_t *access);

/*
 * Whether a load may pass its thread's store to other bytes of its location. One location cannot
 * show that.
 */
bool widths_hide_reordering(const graph_t *graph, const event_t *load);

#endif
