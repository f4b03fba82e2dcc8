#include "check/explore/promises.h"

#include "check/explore/futex.h"
#include "check/models/axioms/ported.h"
#include "support/memory.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static offer_t *promise_of(const execution_t *execution, unsigned proxy)
{
    return &execution->offers.items[execution->threads[proxy].promise - 1];
}

bool promises_describe(const execution_t *execution, event_t *event)
{
    const unsigned thread = event->thread;
    const thread_t *self = &execution->threads[thread];
    if (self->promise != 0) {
        if (self->last == NO_EVENT) {
            event->kind = EVENT_START;
            event->source = self->creation;
        } else {
            *event = promise_of(execution, thread)->access;
            event->thread = (uint8_t)thread;
        }
        event->by_proxy = true;
        return true;
    }
    int32_t offer = execution->offers.open == 0 || !self->call || self->inside
                        ? NO_OFFER
                        : offers_find(&execution->offers, thread, self->state, self->offers_seen);
    if (offer == NO_OFFER)
        return false;
    event->kind = EVENT_READ;
    event->role = ROLE_OFFER;
    event->address = FUTEX_KERNEL_BIT | MAX_THREADS * sizeof(uint64_t);
    event->size = event->part = sizeof(uint64_t);
    event->operand = (uint64_t)offer;
    return true;
}

void promises_substitute(const execution_t *execution, event_t *event)
{
    for (uint32_t rest = execution->threads[event->thread].proxies; rest != 0; rest &= rest - 1) {
        unsigned proxy = (unsigned)__builtin_ctz(rest);
        if (execution->threads[proxy].skips == 0 &&
            event_asks_the_same(event, &promise_of(execution, proxy)->access)) {
            event->kind = EVENT_JOIN;
            event->role = ROLE_FULFIL;
            event->order = MODEL_RELAXED;
            event->value = proxy;
            event->source = execution->threads[proxy].last;
            return;
        }
    }
}

/* A thread's proxies count as its children from the last one down. */
static void start_proxy(execution_t *execution, event_id id)
{
    const event_t *offer = &execution->graph->events[id];
    thread_t *self = &execution->threads[offer->thread];
    unsigned child = MAX_THREADS - ++self->promises_made;
    unsigned proxy =
        child > self->children ? execution_number_child(execution, offer->thread, child) : 0;
    if (proxy == 0) {
        execution_cut(execution, offer->thread,
                      "too many threads and early stores: the limit is 31 in all");
        return;
    }
    execution_start_thread(execution, proxy, id);
    execution->threads[proxy].promise = (int32_t)offer->operand + 1;
    execution->threads[proxy].skips = promise_of(execution, proxy)->skips;
    self->proxies |= UINT32_C(1) << proxy;
    execution->has_promised = true;
}

void promises_perform(execution_t *execution, event_id id)
{
    const event_t *event = &execution->graph->events[id];
    thread_t *self = &execution->threads[event->thread];
    if (event->role == ROLE_OFFER) {
        self->status = THREAD_ARRIVED;
        self->offers_seen++;
        if (event->variant != 0)
            start_proxy(execution, id);
    } else if (event->kind == EVENT_WRITE) {
        self->status = THREAD_FINISHED;
    } else if (event->kind == EVENT_READ && !event_will_write(event)) {
        self->status = THREAD_DISCARDED;
    }
}

/* If the thread has not yet felt the store, the execution with no promise is the same. */
static bool fulfil(execution_t *execution, const event_t *event)
{
    const event_t *events = execution->graph->events, *write = &events[event->source];
    if (write->kind != EVENT_WRITE || !view_has(&events[event->previous].causes, write))
        return false;
    offer_t *offer = promise_of(execution, write->thread);
    execution->offers.has_kept |= !offer->was_kept;
    offer->was_kept = true;
    execution->threads[event->thread].proxies &= ~(UINT32_C(1) << write->thread);
    return true;
}

bool promises_begin_call(execution_t *execution, const event_t *event)
{
    thread_t *self = &execution->threads[event->thread];
    self->offers_seen = 0;
    if (self->proxies == 0)
        return true;
    const event_t *request = graph_request(execution->graph, event);
    for (uint32_t rest = self->proxies; rest != 0; rest &= rest - 1) {
        unsigned proxy = (unsigned)__builtin_ctz(rest);
        execution->threads[proxy].skips -=
            event_asks_the_same(request, &promise_of(execution, proxy)->access);
    }
    bool goes_on = event->role == ROLE_FULFIL
                       ? fulfil(execution, event)
                       : event_is_access(event) || event->role == ROLE_LIGHT_FENCE ||
                             (event->kind == EVENT_FENCE && event->order == MODEL_RELAXED);
    if (!goes_on)
        self->status = THREAD_DISCARDED;
    return goes_on;
}

bool promises_are_kept(const execution_t *execution)
{
    for (unsigned t = 0; execution->has_promised && t < execution->thread_count; t++)
        if (execution->threads[t].proxies != 0)
            return false;
    return !execution->has_promised || ported_promises_are_allowed(execution->graph);
}

static int compare_hashes(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

bool promises_is_new(execution_t *execution)
{
    if (!execution->has_promised)
        return true;
    uint64_t *hash = cli_alloc(1, sizeof *hash);
    *hash = ported_hash(execution->graph);
    uint64_t *const *kept = tsearch(hash, &execution->promising_executions, compare_hashes);
    if (kept && *kept == hash)
        return true;
    free(hash);
    return false;
}
