/* Barriers. One that is plsync's has a mark in bytes that glibc leaves unused. */
#include "run/interpose/next.h"

#include <plsync/barrier.h>

#define MARK 0x706c7362U

typedef struct __attribute__((may_alias)) {
    pls_barrier_t barrier;
    uint32_t mark;
} marked_t;

_Static_assert(sizeof(marked_t) <= sizeof(pthread_barrier_t) && offsetof(marked_t, mark) >= 20,
               "the mark lies past glibc's five words");

int hook_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                      unsigned threads, caller_t caller)
{
    (void)caller;
    int sharing = PTHREAD_PROCESS_PRIVATE;
    if (attributes)
        pthread_barrierattr_getpshared(attributes, &sharing);
    marked_t *own = (marked_t *)barrier;
    bool is_own =
        sharing == PTHREAD_PROCESS_PRIVATE && pls_barrier_init(&own->barrier, threads) == 0;
    int error = is_own ? 0 : NEXT(barrier_init)(barrier, attributes, threads);
    if (!error)
        own->mark = is_own ? MARK : 0;
    return error;
}

int hook_barrier_wait(pthread_barrier_t *barrier, caller_t caller)
{
    (void)caller;
    marked_t *own = (marked_t *)barrier;
    if (own->mark != MARK)
        return NEXT(barrier_wait)(barrier);
    return pls_barrier_wait(&own->barrier) ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

int hook_barrier_destroy(pthread_barrier_t *barrier)
{
    marked_t *own = (marked_t *)barrier;
    if (own->mark != MARK)
        return NEXT(barrier_destroy)(barrier);
    pls_barrier_destroy(&own->barrier);
    own->mark = 0;
    return 0;
}
