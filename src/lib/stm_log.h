/*
 * What a transaction remembers. The logs start inside the transaction, on its thread's stack, and
 * move to the heap if they outgrow that. None of these functions changes errno.
 */
#ifndef PLSYNC_LIB_STM_LOG_H
#define PLSYNC_LIB_STM_LOG_H

#include <plsync/stm.h>

enum {
    STM_FIRST_READS = 128,
    /* So few are searched one by one. More get an index. */
    STM_FIRST_WRITES = 16
};

/* Frees a log on the heap. The copy of the library that grew it may have a C library of its own. */
typedef void stm_release_t(void *block);

/* Every read, in order. Its free part is in pls_stm_tx_t, where inline code fills it. */
struct stm_reads {
    pls_impl_stm_read_t *entries;
    stm_release_t *release;
    pls_impl_stm_read_t first[STM_FIRST_READS];
};

struct stm_write {
    pls_stm_word_t *word;
    pls_impl_word_t value;
};

/* The latest value for each word that was written. */
struct stm_writes {
    struct stm_write *entries;
    stm_release_t *release;
    size_t count;
    size_t capacity; /* A power of two. */
    /* Null for `first`. Else a hash table of twice the capacity, in one block with `entries`. */
    struct stm_write **index;
    struct stm_write first[STM_FIRST_WRITES];
};

/* These double a log that is full. Without memory they return false, and leave it as it was. */
bool pls_impl_stm_grow_reads(struct stm_reads *reads, pls_stm_tx_t *tx);
bool pls_impl_stm_grow_writes(struct stm_writes *writes);

/* Where `word` is in the index, or the empty place where it belongs. */
struct stm_write **pls_impl_stm_place_in_index(const struct stm_writes *writes,
                                               const pls_stm_word_t *word);

void pls_impl_stm_clear_index(struct stm_writes *writes);

static inline void stm_open_logs(struct stm_reads *reads, struct stm_writes *writes,
                                 pls_stm_tx_t *tx)
{
    reads->entries = reads->first;
    tx->end_reads = reads->first + STM_FIRST_READS;
    writes->entries = writes->first;
    writes->capacity = STM_FIRST_WRITES;
    writes->index = NULL;
}

/* They keep their size for the next attempt. */
static inline void stm_empty_logs(struct stm_reads *reads, struct stm_writes *writes,
                                  pls_stm_tx_t *tx)
{
    tx->next_read = reads->entries;
    tx->written = 0;
    writes->count = 0;
    if (writes->index != NULL)
        pls_impl_stm_clear_index(writes);
}

static inline void stm_close_logs(struct stm_reads *reads, struct stm_writes *writes)
{
    if (reads->entries != reads->first)
        reads->release(reads->entries);
    if (writes->entries != writes->first)
        writes->release(writes->entries);
}

static inline struct stm_write *stm_find_write(const struct stm_writes *writes,
                                               const pls_stm_word_t *word)
{
    if (writes->index != NULL)
        return *pls_impl_stm_place_in_index(writes, word);
    for (size_t i = 0; i < writes->count; i++) {
        if (writes->entries[i].word == word)
            return &writes->entries[i];
    }
    return NULL;
}

/* `word` has no entry yet. Gives it one, unless that takes more than `first`. */
static inline bool stm_add_first_write(struct stm_writes *writes, pls_stm_word_t *word,
                                       pls_impl_word_t value)
{
    if (writes->index != NULL || writes->count == STM_FIRST_WRITES)
        return false;
    struct stm_write *entry = &writes->first[writes->count++];
    entry->word = word;
    entry->value = value;
    return true;
}

/* `word` has no entry yet. Returns its new one, or null without memory. */
static inline struct stm_write *stm_add_write(struct stm_writes *writes, pls_stm_word_t *word)
{
    if (writes->count == writes->capacity && !pls_impl_stm_grow_writes(writes))
        return NULL;
    struct stm_write *entry = &writes->entries[writes->count++];
    entry->word = word;
    if (writes->index != NULL)
        *pls_impl_stm_place_in_index(writes, word) = entry;
    return entry;
}

#endif
