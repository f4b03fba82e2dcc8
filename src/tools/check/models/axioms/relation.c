#include "check/models/axioms/relation.h"

#include "support/array.h"

#include <string.h>

enum {
    BITS = 64
};

/* Matrices are kept from one reset to the next, since each check needs about as many. */
typedef struct {
    uint64_t *words;
    size_t capacity;
} matrix_t;

static struct {
    int32_t size;
    size_t width; /* Words in a row. */
    matrix_t *matrices;
    int32_t used, count, capacity;
} pool;

void relations_reset(int32_t size)
{
    pool.size = size;
    pool.width = (size_t)size / BITS + 1;
    pool.used = 0;
}

static size_t word_count(void)
{
    return (size_t)pool.size * pool.width;
}

static uint64_t *row(relation_t relation, int32_t from)
{
    return relation.rows + (size_t)from * pool.width;
}

static bool has(const uint64_t *set, int32_t member)
{
    return (set[member / BITS] >> member % BITS & 1) != 0;
}

static void merge(uint64_t *into, const uint64_t *from, size_t words)
{
    for (size_t i = 0; i < words; i++)
        into[i] |= from[i];
}

/* Removes and returns the lowest member of word `index` of a set. */
static int32_t take_lowest(uint64_t *word, size_t index)
{
    int32_t member = (int32_t)index * BITS + __builtin_ctzll(*word);
    *word &= *word - 1;
    return member;
}

relation_t relation_empty(void)
{
    if (pool.used == pool.count) {
        ARRAY_RESERVE(pool.matrices, pool.capacity, pool.count + 1);
        pool.matrices[pool.count++] = (matrix_t){0};
    }
    matrix_t *matrix = &pool.matrices[pool.used++];
    if (matrix->capacity <= word_count()) {
        matrix->capacity = word_count() + word_count() / 4 + 1;
        matrix->words = cli_resize(matrix->words, matrix->capacity, sizeof *matrix->words);
    }
    memset(matrix->words, 0, word_count() * sizeof *matrix->words);
    return (relation_t){matrix->words};
}

void relation_add(relation_t relation, int32_t from, int32_t to)
{
    row(relation, from)[to / BITS] |= UINT64_C(1) << to % BITS;
}

void relation_add_range(relation_t relation, int32_t from, int32_t first, int32_t end)
{
    for (; first < end; first += BITS - first % BITS) {
        uint64_t bits = end - first < BITS ? (UINT64_C(1) << (end - first)) - 1 : UINT64_MAX;
        row(relation, from)[first / BITS] |= bits << first % BITS;
    }
}

relation_t relation_union(const relation_t *parts, size_t count)
{
    relation_t result = relation_empty();
    for (size_t i = 0; i < count; i++)
        merge(result.rows, parts[i].rows, word_count());
    return result;
}

static relation_t compose(relation_t a, relation_t b)
{
    relation_t result = relation_empty();
    const size_t width = pool.width;
    for (int32_t from = 0; from < pool.size; from++) {
        uint64_t *into = row(result, from);
        for (size_t i = 0; i < width; i++)
            for (uint64_t word = row(a, from)[i]; word != 0;)
                merge(into, b.rows + (size_t)take_lowest(&word, i) * width, width);
    }
    return result;
}

relation_t relation_sequence(const relation_t *parts, size_t count)
{
    relation_t result = parts[0];
    for (size_t i = 1; i < count; i++)
        result = compose(result, parts[i]);
    return result;
}

relation_t both(relation_t a, relation_t b)
{
    relation_t result = relation_empty();
    for (size_t i = 0, count = word_count(); i < count; i++)
        result.rows[i] = a.rows[i] & b.rows[i];
    return result;
}

relation_t except(relation_t a, relation_t b)
{
    relation_t result = relation_empty();
    for (size_t i = 0, count = word_count(); i < count; i++)
        result.rows[i] = a.rows[i] & ~b.rows[i];
    return result;
}

relation_t inverse(relation_t a)
{
    relation_t result = relation_empty();
    for (int32_t from = 0; from < pool.size; from++)
        for (size_t i = 0; i < pool.width; i++)
            for (uint64_t word = row(a, from)[i]; word != 0;)
                relation_add(result, take_lowest(&word, i), from);
    return result;
}

relation_t maybe(relation_t a)
{
    relation_t result = ANY(a);
    for (int32_t i = 0; i < pool.size; i++)
        relation_add(result, i, i);
    return result;
}

/* Warshall's algorithm. */
relation_t repeated(relation_t a)
{
    relation_t result = maybe(a);
    const size_t width = pool.width;
    for (int32_t via = 0, size = pool.size; via < size; via++)
        for (int32_t from = 0; from < size; from++)
            if (has(result.rows + (size_t)from * width, via))
                merge(result.rows + (size_t)from * width, result.rows + (size_t)via * width, width);
    return result;
}

bool is_irreflexive(relation_t a)
{
    for (int32_t i = 0; i < pool.size; i++)
        if (has(row(a, i), i))
            return false;
    return true;
}

static bool is_subset(const uint64_t *set, const uint64_t *of)
{
    for (size_t i = 0; i < pool.width; i++)
        if (set[i] & ~of[i])
            return false;
    return true;
}

/* Removes whatever leads only to what has been removed. A cycle is what stays. */
bool is_acyclic(relation_t a)
{
    relation_t removed = relation_empty();
    int32_t left = pool.size;
    for (int32_t before = 0; left != 0 && left != before;) {
        before = left;
        for (int32_t i = pool.size - 1; i >= 0; i--) {
            if (!has(removed.rows, i) && is_subset(row(a, i), removed.rows)) {
                relation_add(removed, 0, i);
                left--;
            }
        }
    }
    return left == 0;
}
