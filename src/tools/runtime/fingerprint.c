/*
 * A thread's fingerprint is a sum of one hash for each word from its stack pointer to the end of
 * its thread-local data. Being a sum, it can be corrected word by word: whatever another thread's
 * write adds is remembered and taken off again. Without that, a waiter whose queue node is on its
 * stack would seem to change whenever a neighbour happened to be replayed in between.
 */
#include "runtime/fingerprint.h"

#include "runtime/wide.h"
#include "support/hash.h"

#include <string.h>

/* A struct copy happens only after the read that follows its write. */
enum {
    RESUMES_UNTIL_WRITTEN = 2
};

/* Above the bits of any address. */
enum {
    KIND_SHIFT = 56
};

static uint64_t hash_range(uintptr_t start, size_t size)
{
    const uint64_t spread = HASH_MULTIPLIER;
    uint64_t sum = 0;

    for (uintptr_t at = start & -sizeof sum; at < start + size; at += sizeof sum) {
        uint64_t word = 0;
        memcpy(&word, model_pointer(at), sizeof word);
        if (word != 0)
            sum += hash_word(word + at * spread);
    }
    return sum;
}

/* The thread whose fingerprint covers the address, or NULL. */
static model_thread_t *owner_of(uintptr_t address)
{
    unsigned owner = 0;
    model_region_t region = model_region(address, &owner);

    return region == MODEL_STACK || region == MODEL_THREAD_LOCAL ? model_thread(owner) : NULL;
}

uintptr_t model_state_start(unsigned number)
{
    const model_thread_t *thread = model_thread(number);

    return thread->registers != 0 ? thread->registers : (uintptr_t)thread->context;
}

uint64_t model_fingerprint(unsigned number)
{
    const model_thread_t *thread = model_thread(number);
    uintptr_t start = model_state_start(number);
    uintptr_t locals_end = (uintptr_t)(model_locals(thread) + 1);
    uint64_t sum = hash_range(start, locals_end - start) +
                   hash_range(model_slot(number) + SPACE_TLS, model_space.tls_size);

    /* A hook may hold its operands nowhere but in the event. */
    sum += hash_word(hash_word(thread->event.pc + ((uint64_t)thread->event.kind << KIND_SHIFT)) +
                     model_block_count(number));
    if (thread->event.kind <= MODEL_CAS)
        sum += hash_word(~thread->event.address);
    if (thread->event.kind >= MODEL_STORE && thread->event.kind <= MODEL_CAS)
        sum += hash_word(hash_word(thread->event.value) + 1);
    if (thread->event.kind == MODEL_CAS)
        sum += hash_word(hash_word(thread->event.expected) + 2);
    return sum - thread->foreign_changes;
}

void model_poke(uintptr_t address, size_t size, uint64_t value)
{
    model_thread_t *owner = owner_of(address);

    if (owner != NULL)
        owner->foreign_changes -= hash_range(address, size);
    if (size == MODEL_WIDE)
        model_wide_bytes(value, model_pointer(address));
    else if (model_peek(address, size) != value)
        memcpy(model_pointer(address), &value, size);
    if (owner != NULL)
        owner->foreign_changes += hash_range(address, size);
}

void model_foreign_note(model_thread_t *writer)
{
    const model_thread_t *owner = owner_of(writer->event.address);

    if (owner == NULL || owner == writer)
        return;
    /* Only a read comes between a struct copy's announcement and its write. */
    writer->foreign =
        (model_foreign_t){writer->event.address, writer->event.size, RESUMES_UNTIL_WRITTEN};
}

void model_foreign_before(model_thread_t *writer)
{
    const model_foreign_t *write = &writer->foreign;

    owner_of(write->address)->foreign_changes -= hash_range(write->address, write->size);
}

void model_foreign_after(model_thread_t *writer)
{
    model_foreign_t *write = &writer->foreign;

    owner_of(write->address)->foreign_changes += hash_range(write->address, write->size);
    write->resumes_left--;
}
