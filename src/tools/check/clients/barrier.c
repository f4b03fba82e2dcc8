/*
 * Each thread writes its own plain word before a wait and reads everyone's after it, so a thread
 * that gets through early, or without the others' writes, is in a data race.
 */
#define CLIENT_OBJECT the_barrier
#define CLIENT_DEFAULT_ADAPTER "catalog/barriers/sense.h"
#include "check/clients/client.h"

static bool arrived[CLIENT_ROUNDS][CLIENT_THREADS];
static unsigned chosen[CLIENT_ROUNDS];

static void client(adapter_t *object, adapter_thread_t *self)
{
    for (unsigned round = 0; round < CLIENT_ROUNDS; round++) {
        arrived[round][self->id] = true;
        if (adapter_wait(object, self))
            chosen[round]++;
        for (unsigned other = 0; other < CLIENT_THREADS; other++)
            assert(arrived[round][other]);
    }
}

int main(void)
{
    client_set_up();
    client_run_threads();
    for (unsigned round = 0; round < CLIENT_ROUNDS; round++)
        assert(chosen[round] == 1);
    return 0;
}
