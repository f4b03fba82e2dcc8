/* The logs of transactions that have outgrown the stack. */
#include "stm_log.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(size_t count, size_t size)
{
    int saved_errno = errno;
    void *block = count <= PTRDIFF_MAX / size ? malloc(count * size) : NULL;
    errno = saved_errno;
    return block;
}

static void release(void *block)
{
    int saved_errno = errno;
    free(block);
    errno = saved_errno;
}

bool pls_impl_stm_grow_reads(struct stm_reads *reads, pls_stm_tx_t *tx)
{
    size_t count = (size_t)(tx->end_reads - reads->entries);
    pls_impl_stm_read_t *entries = allocate(2 * count, sizeof *entries);
    if (entries == NULL)
        return false;
    memcpy(entries, reads->entries, count * sizeof *entries);
    if (reads->entries != reads->first)
        reads->release(reads->entries);
    reads->entries = entries;
    reads->release = release;
    tx->next_read = entries + count;
    tx->end_reads = entries + 2 * count;
    return true;
}

/* Every bit of the address reaches the low ones, so no stride of an array makes them collide. */
static size_t hash(const pls_stm_word_t *word)
{
    uint64_t mixed = (uintptr_t)word;
    for (int round = 0; round < 2; round++) {
        mixed *= UINT64_C(0x9E3779B97F4A7C15);
        mixed ^= mixed >> 32;
    }
    return (size_t)mixed;
}

struct stm_write **pls_impl_stm_place_in_index(const struct stm_writes *writes,
                                               const pls_stm_word_t *word)
{
    /* It is at most half full, so a probe soon meets an empty place. */
    size_t mask = 2 * writes->capacity - 1;
    size_t place = hash(word) & mask;
    while (writes->index[place] != NULL && writes->index[place]->word != word)
        place = (place + 1) & mask;
    return &writes->index[place];
}

void pls_impl_stm_clear_index(struct stm_writes *writes)
{
    memset(writes->index, 0, 2 * writes->capacity * sizeof(struct stm_write *));
}

bool pls_impl_stm_grow_writes(struct stm_writes *writes)
{
    size_t capacity = 2 * writes->capacity;
    struct stm_write *entries =
        allocate(capacity, sizeof *entries + 2 * sizeof(struct stm_write *));
    if (entries == NULL)
        return false;
    memcpy(entries, writes->entries, writes->count * sizeof *entries);
    if (writes->entries != writes->first)
        writes->release(writes->entries);
    writes->entries = entries;
    writes->release = release;
    writes->capacity = capacity;
    writes->index = (void *)(entries + capacity);
    pls_impl_stm_clear_index(writes);
    for (size_t i = 0; i < writes->count; i++)
        *pls_impl_stm_place_in_index(writes, entries[i].word) = &entries[i];
    return true;
}
