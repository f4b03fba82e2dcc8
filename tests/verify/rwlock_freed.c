/* A writer frees an rwlock as soon as the holder's unlock lets it in. HOLDER is read or write. */
#include <pthread.h>
#include <stdlib.h>

#include <plsync/rwlock.h>

#ifndef HOLDER
#define HOLDER read
#endif
#ifndef READS
#define READS 0
#endif

#define PASTE(holder, verb) pls_rwlock_##holder##_##verb
#define CALL(holder, verb) PASTE(holder, verb)

static void *free_lock(void *context)
{
    pls_rwlock_t *lock = context;
    pls_rwlock_write_lock(lock);
    pls_rwlock_write_unlock(lock);
    free(lock);
    return NULL;
}

int main(void)
{
    pls_rwlock_t *lock = calloc(1, sizeof *lock);
    for (int i = 0; i < READS; i++) {
        pls_rwlock_read_lock(lock);
        pls_rwlock_read_unlock(lock);
    }
    pthread_t thread;
    CALL(HOLDER, lock)(lock);
    pthread_create(&thread, NULL, free_lock, lock);
    CALL(HOLDER, unlock)(lock);
    return pthread_join(thread, NULL);
}
