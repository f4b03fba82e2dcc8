/*
 * The condition variable's queue. A waiter's node has these flags:
 *
 *   flag       set by          means
 *   ASLEEP     the waiter      it has stopped polling, and needs a wake
 *   LEAVING    the waiter      it has timed out, and will take itself out of the queue
 *   CHOSEN     a signaler      the node is out of the queue, and will be SIGNALED
 *   SIGNALED   that signaler   the wait is over, and no other thread uses the node
 *
 * Whichever of LEAVING and CHOSEN comes first decides how the wait ends. A signaler waits for a
 * LEAVING node to be out, and is done with the condition variable before it sets any SIGNALED. So
 * once all waiters have been signaled nobody touches it, and it may be freed.
 */
#include <plsync/cond.h>

#include "poll.h"

enum {
    ASLEEP = 1,
    LEAVING = 2,
    CHOSEN = 4,
    SIGNALED = 8
};

/* In `process`, while one of its threads empties the queue. */
#define ADOPTING 0x80000000U

typedef struct pls_impl_cond_node node_t;

/* After a fork() the queue's threads are gone, and one of them may have held the guard. */
static void adopt(pls_cond_t *cond)
{
    uint32_t process = pls_impl_os_process();
    uint32_t seen = pls_load(&cond->process, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    while (seen != process) {
        if (seen == (process | ADOPTING)) {
            seen = pls_await_ne(&cond->process, seen, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
        } else if (pls_cas(&cond->process, &seen, seen == 0 ? process : process | ADOPTING,
                           PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE))) {
            if (seen == 0)
                return;
            pls_store(&cond->first, NULL, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
            pls_store(&cond->guard.word, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
            pls_store(&cond->process, process, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
            return;
        }
    }
}

/* Returns the first node, or null. */
static node_t *lock_queue(pls_cond_t *cond)
{
    adopt(cond);
    pls_impl_mutex_acquire(&cond->guard, pls_deadline_never());
    return pls_load(&cond->first, PLS_NONCOMPETING);
}

/* Returns the new first. */
static node_t *unlink_node(pls_cond_t *cond, node_t *first, node_t *node)
{
    node->previous->next = node->next;
    node->next->previous = node->previous;
    if (node != first)
        return first;
    first = node->next != node ? node->next : NULL;
    /* pls_impl_cond_notify() must see the guard taken if it sees the queue empty. */
    pls_store(&cond->first, first, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
    return first;
}

void pls_impl_cond_enqueue(pls_cond_t *cond, node_t *self)
{
    pls_store(&self->state, 0, PLS_NONCOMPETING);
    self->signalers = NULL;
    node_t *first = lock_queue(cond);
    self->next = first != NULL ? first : self;
    self->previous = first != NULL ? first->previous : self;
    self->previous->next = self;
    self->next->previous = self;
    if (first == NULL)
        pls_store(&cond->first, self, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    pls_impl_mutex_release(&cond->guard);
}

/* This and the next acquire the signaler's last use of the node. */
static bool is_signaled(const node_t *self)
{
    return pls_load(&self->state, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE)) == SIGNALED;
}

static bool sleep_for_signal(node_t *self, uint64_t deadline)
{
    do {
        uint32_t state = pls_fetch_or(&self->state, ASLEEP, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
        if ((state & SIGNALED) != 0)
            return true;
        if (pls_impl_os_wait(&self->state, state | ASLEEP, PLS_IMPL_EVERYONE, deadline) ==
            PLS_IMPL_TIMED_OUT)
            return false;
    } while (!is_signaled(self));
    return true;
}

bool pls_impl_cond_sleep(const pls_cond_t *cond, node_t *self, pls_deadline_t deadline)
{
    pls_impl_poll_t poll = pls_impl_poll_start(cond, deadline.pls_impl_nanoseconds);
    while (pls_impl_poll(&poll)) {
        if (is_signaled(self))
            return pls_impl_poll_won(&poll);
    }
    return sleep_for_signal(self, deadline.pls_impl_nanoseconds);
}

/* `node` is the first of a list, linked by `next`, whose threads may now go on. */
static void signal_each(node_t *node)
{
    while (node != NULL) {
        pls_atomic_u32 *state = &node->state;
        node = node->next;
        if ((pls_exchange(state, SIGNALED, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE)) & ASLEEP) != 0)
            pls_impl_os_wake_one(state, PLS_IMPL_EVERYONE);
    }
}

bool pls_impl_cond_leave(pls_cond_t *cond, node_t *self)
{
    if (pls_fetch_or(&self->state, LEAVING, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)) >= CHOSEN)
        return !sleep_for_signal(self, PLS_IMPL_NEVER);
    unlink_node(cond, lock_queue(cond), self);
    pls_impl_mutex_release(&cond->guard);
    signal_each(self->signalers);
    return true;
}

static bool choose(node_t *node)
{
    uint32_t state = 0;
    while ((state & LEAVING) == 0) {
        if (pls_cas(&node->state, &state, state | CHOSEN, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
            return true;
    }
    return false;
}

/* Under the guard, which it releases. Returns the first node once it has the guard again. */
static node_t *await_departure(pls_cond_t *cond, node_t *leaving)
{
    node_t self = {.next = leaving->signalers};
    leaving->signalers = &self;
    pls_impl_mutex_release(&cond->guard);
    sleep_for_signal(&self, PLS_IMPL_NEVER);
    return lock_queue(cond);
}

void pls_impl_cond_wake(pls_cond_t *cond, bool all)
{
    node_t *chosen = NULL;
    node_t **end = &chosen;
    for (node_t *first = lock_queue(cond); first != NULL && (all || chosen == NULL);) {
        if (choose(first)) {
            *end = first;
            first = unlink_node(cond, first, first);
            end = &(*end)->next;
            *end = NULL;
        } else {
            first = await_departure(cond, first);
        }
    }
    pls_impl_mutex_release(&cond->guard);
    signal_each(chosen);
}
