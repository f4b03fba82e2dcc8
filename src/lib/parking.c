#include "parking.h"

/* A bucket is held for a few dozen instructions and never across a system call. */
bucket_t *pls_impl_bucket_lock(const void *object)
{
    bucket_t *bucket = &pls_impl_process->buckets[pls_impl_bucket_index(object)];
    pls_waiter_t waiter = pls_waiter_start();
    /* Ended by the store in pls_impl_bucket_unlock(). */
    while (pls_test_and_set(&bucket->held, PLS_LOOP))
        pls_wait(&waiter, 2);
    return bucket;
}

void pls_impl_bucket_unlock(bucket_t *bucket)
{
    pls_store(&bucket->held, 0, PLS_LOOP);
}

/* The link to the queue for `object`, or else the null link that ends the bucket's list. */
static parker_t **find_queue(bucket_t *bucket, const void *object)
{
    parker_t **link = &bucket->queues;
    while (*link != NULL && (*link)->object != object)
        link = &(*link)->next_queue;
    return link;
}

parker_t *pls_impl_queue_first(bucket_t *bucket, const void *object)
{
    return *find_queue(bucket, object);
}

bool pls_impl_queue_join(bucket_t *bucket, parker_t *parker, const void *object)
{
    parker_t **link = find_queue(bucket, object);
    parker_t *first = *link;
    parker->object = object;
    if (first == NULL) {
        parker->next = parker->previous = parker;
        parker->next_queue = NULL;
        *link = parker;
        return true;
    }
    parker->next = first;
    parker->previous = first->previous;
    first->previous->next = parker;
    first->previous = parker;
    return false;
}

parker_t *pls_impl_queue_leave(bucket_t *bucket, parker_t *parker)
{
    parker_t **link = find_queue(bucket, parker->object);
    parker_t *next = parker->next;
    parker->object = NULL;
    if (next == parker) {
        *link = parker->next_queue;
        return NULL;
    }
    next->previous = parker->previous;
    parker->previous->next = next;
    if (*link != parker)
        return NULL;
    next->next_queue = parker->next_queue;
    *link = next;
    return next;
}

parker_t *pls_impl_queue_take(bucket_t *bucket, const void *object, bool all)
{
    parker_t *taken = NULL;
    parker_t **end = &taken;
    parker_t *first = pls_impl_queue_first(bucket, object);
    while (first != NULL && (all || taken == NULL)) {
        *end = first;
        end = &first->next;
        first = pls_impl_queue_leave(bucket, first);
    }
    *end = NULL;
    return taken;
}
