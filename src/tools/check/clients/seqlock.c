/*
 * Writers set a word and the byte after it alike, and a reader must never find them apart. The
 * last thread reads, or with CLIENT_WRITES writes like the rest.
 */
#define CLIENT_OBJECT the_seqlock
#define CLIENT_DEFAULT_ADAPTER "catalog/seqlocks/seqlock.h"
#include "check/clients/client.h"

#ifdef CLIENT_WRITES
#define CLIENT_WRITERS CLIENT_THREADS
#else
#define CLIENT_WRITERS (CLIENT_THREADS - 1)
#endif

struct pair {
    size_t word;
    unsigned char byte;
};

enum {
    PAIR_BYTES = sizeof(size_t) + 1
};

static struct pair shared;

static void client_read(adapter_t *object)
{
    struct pair copy = {0, 0};
    adapter_read(object, &copy, &shared, PAIR_BYTES);
    assert(copy.word == copy.byte);
}

static void client(adapter_t *object, adapter_thread_t *self)
{
    for (unsigned round = 0; round < CLIENT_ROUNDS; round++) {
        unsigned char value = (unsigned char)(1 + self->id + round * CLIENT_THREADS);
        if (self->id + 1 <= CLIENT_WRITERS)
            adapter_write(object, &shared, &(struct pair){value, value}, PAIR_BYTES);
        else
            client_read(object);
    }
}

int main(void)
{
    client_set_up();
    client_run_threads();
    client_read(client_object);
    return 0;
}
