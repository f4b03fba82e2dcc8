/*
 * The note that is kept for each object: which it is, and who waits for it.
 *
 * A private mutex or rwlock has 16 bytes that neither glibc nor the drop-in uses. A note there
 * costs no memory and no lookup, and ends with its lock even if that is never destroyed, as a
 * std::mutex is not. Other objects have theirs in a table, by address.
 */
#ifndef RUN_RECORDER_NOTES_H
#define RUN_RECORDER_NOTES_H

#include "run/interpose/glibc.h"
#include "run/interpose/hooks.h"
#include "run/recorder/record.h"

#include <stddef.h>

record_note_t *note_in_table(const volatile void *object, record_kind_t kind);

/* Lets another object have the place in the table. */
void note_forget(const volatile void *object);

static inline record_note_t *note_of_mutex(pthread_mutex_t *mutex)
{
    return glibc_mutex_is_plain(mutex) ? (record_note_t *)&mutex->__data.__list
                                       : note_in_table(mutex, KIND_MUTEX);
}

static inline record_note_t *note_of_rwlock(pthread_rwlock_t *lock)
{
    return glibc_rwlock_is_shared(lock) ? note_in_table(lock, KIND_RWLOCK)
                                        : (record_note_t *)&lock->__data.__flags - 1;
}

/* Gives an object its row and serial number, at its initialization or else its first use. */
uint64_t note_identify(record_thread_t *self, record_note_t *note, const void *object,
                       record_kind_t kind, bool initialized, caller_t caller);

typedef enum {
    NOTE_ARRIVES,
    NOTE_GIVES_UP,
    NOTE_ACQUIRES,
    NOTE_RELEASES
} note_step_t;

/* Returns how long threads have waited, in sum, since the lock last changed hands. */
uint64_t note_step(const record_thread_t *self, record_note_t *note, note_step_t step,
                   uint64_t now_ns);

#endif
