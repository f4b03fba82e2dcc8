/*
 * Each thread adds to a plain counter under the lock, so a failure of exclusion or of ordering is
 * a data race. With CLIENT_TRIES, every other thread starts with trylock. With CLIENT_READS, all
 * but the first only read. With CLIENT_FREES, the last thread out frees the lock.
 */
#define CLIENT_OBJECT the_lock
#define CLIENT_DEFAULT_ADAPTER "catalog/locks/rwlock.h"
#include "check/clients/client.h"

#ifdef CLIENT_READS
#define CLIENT_WRITERS 1
#else
#define CLIENT_WRITERS CLIENT_THREADS
#endif

/* plsync-check knows this name. */
unsigned guarded_counter;

static void client_acquire(adapter_t *object, adapter_thread_t *self)
{
#ifdef CLIENT_TRIES
    if (self->id % 2 == 0 && adapter_try(object, self))
        return;
#endif
    adapter_acquire(object, self);
}

static void client_write(adapter_t *object, adapter_thread_t *self)
{
    client_acquire(object, self);
    unsigned sections = ++guarded_counter;
    adapter_release(object, self);
#ifdef CLIENT_FREES
    if (sections == CLIENT_THREADS * CLIENT_ROUNDS) {
        adapter_destroy(object);
        free(object);
    }
#endif
    (void)sections;
}

#ifdef CLIENT_READS
static void client_read(adapter_t *object, adapter_thread_t *self)
{
    if (self->id % 2 == 1 || !adapter_read_try(object, self))
        adapter_read_acquire(object, self);
    assert(guarded_counter <= CLIENT_ROUNDS);
    adapter_read_release(object, self);
}
#else
#define client_read client_write
#endif

static void client(adapter_t *object, adapter_thread_t *self)
{
    for (unsigned round = 0; round < CLIENT_ROUNDS; round++)
        (self->id < CLIENT_WRITERS ? client_write : client_read)(object, self);
}

int main(void)
{
    client_set_up();
    client_run_threads();
    assert(guarded_counter == CLIENT_WRITERS * CLIENT_ROUNDS);
#ifdef CLIENT_TRIES
    bool free_at_the_end = adapter_try(client_object, &per_thread[0]);
    assert(free_at_the_end);
    adapter_release(client_object, &per_thread[0]);
#endif
    return 0;
}
