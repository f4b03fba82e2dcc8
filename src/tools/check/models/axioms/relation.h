/*
 * Binary relations over the numbers below a size, with the algebra that axioms are written in.
 *
 * Relations are values. All of them last until the next relations_reset(), so none is freed.
 */
#ifndef CHECK_MODELS_AXIOMS_RELATION_H
#define CHECK_MODELS_AXIOMS_RELATION_H

#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t *rows; /* A bit matrix. */
} relation_t;

/* Forgets every relation, and sets the size of those to come. */
void relations_reset(int32_t size);

relation_t relation_empty(void);
void relation_add(relation_t relation, int32_t from, int32_t to);

/* Relates `from` to each number from `first` up to, but without, `end`. */
void relation_add_range(relation_t relation, int32_t from, int32_t first, int32_t end);

relation_t relation_union(const relation_t *parts, size_t count);
relation_t relation_sequence(const relation_t *parts, size_t count);

#define RELATION_LIST(...) (relation_t[]){__VA_ARGS__}, CLI_COUNT(((relation_t[]){__VA_ARGS__}))

/* Each comment gives the operator of herd's cat language. */
#define ANY(...) relation_union(RELATION_LIST(__VA_ARGS__))     /* a | b | ... */
#define THEN(...) relation_sequence(RELATION_LIST(__VA_ARGS__)) /* a ; b ; ... */
relation_t both(relation_t a, relation_t b);                    /* a & b */
relation_t except(relation_t a, relation_t b);                  /* a \ b */
relation_t inverse(relation_t a);                               /* a^-1 */
relation_t maybe(relation_t a);                                 /* a? */
relation_t repeated(relation_t a);                              /* a* */

bool is_irreflexive(relation_t a);
bool is_acyclic(relation_t a);

#endif
