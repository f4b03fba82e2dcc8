/*
 * Load buffering, after Moiseenko, Kokologiannakis and Vafeiadis (OOPSLA 2022).
 *
 * The search never lets a read see a write that it causes. A processor can, if some thread on the
 * way makes a store ahead of an earlier load. races.h finds the reads that this could matter to,
 * and the stores that would have to go early. Each becomes an offer: in the next pass of the
 * search, a thread that comes to that load in that state may first promise the store
 * (explore/promises.h). Passes repeat until one learns nothing, which is usually the first.
 */
#ifndef CHECK_BUFFERING_OFFERS_H
#define CHECK_BUFFERING_OFFERS_H

#include "check/graph/graph.h"

enum {
    NO_OFFER = -1,
    OFFER_BUCKETS = 4096
};

typedef struct {
    uint64_t state; /* Of the thread, `access.thread`, as it comes to the load. */
    event_t access; /* The store, or the read of the update. */
    unsigned skips; /* Accesses that ask the same and come before it. */
    bool was_kept;  /* Some execution has made the promise and fulfilled it. */
    int32_t next;   /* In its bucket, plus one. */
} offer_t;

/* Zero bytes are the start. */
typedef struct {
    offer_t *items;
    int32_t count, capacity;
    int32_t open; /* Those from here on wait for the next pass. */
    int32_t buckets[OFFER_BUCKETS];
    uint64_t dependencies[OFFER_BUCKETS]; /* What dependencies.h has found out. */
    bool has_ignored,
        has_kept; /* In this pass: a race under a promise never kept; a first keeping. */

    /* Under BUFFERING_ASSUMED_AWAY: one race, for races_locate(); or 0. The greatest is kept. */
    uint64_t race;
} offers_t;

void offers_free(offers_t *offers);

/* Adds an offer, unless it is known. */
void offers_add(offers_t *offers, uint64_t state, const event_t *access, unsigned skips);

/* The open offer after `skipped` others to a thread in a state, or NO_OFFER. */
int32_t offers_find(const offers_t *offers, unsigned thread, uint64_t state, unsigned skipped);

/* Opens what has been learnt. Returns whether that calls for another pass. */
bool offers_advance(offers_t *offers);

#endif
