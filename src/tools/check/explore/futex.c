/*
 * Each futex word has a queue, the set of its sleepers, and each thread has a signal word.
 *
 *     wait(word, expected)                        wake(word, count)
 *         fence                                       fence
 *         if (*word != expected) return               take any `count` threads off the queue
 *         perhaps return: spurious, or timed out      store to the signal of each (release)
 *         add myself to the queue
 *         fence
 *         read *word again
 *         wait for my signal (acquire)
 *
 * The fences are the kernel's, and see to it that a waker finds the sleeper or the sleeper finds
 * the new value. The kernel tests and enqueues under a lock. Here an execution is discarded if the
 * two reads see different writes: another, in which the first read comes later, stands for it.
 *
 * A sleep that ends by itself takes no wake-up from anyone, so it need not enter the queue. And
 * since that is only ever a choice, there is always an execution in which a lost wake-up stays
 * lost.
 */
#include "check/explore/futex.h"

static void describe(event_t *event, event_kind_t kind, event_role_t role, model_order_t order,
                     uintptr_t address, size_t size)
{
    event->kind = kind;
    event->role = role;
    event->order = event->success_order = order;
    event->address = address;
    event->size = (uint8_t)size;
}

static uintptr_t signal_word(unsigned thread)
{
    return FUTEX_KERNEL_BIT | thread * sizeof(uint64_t);
}

void futex_describe_next(const execution_t *execution, event_t *event)
{
    const thread_t *self = &execution->threads[event->thread];
    const event_t *last = &execution->graph->events[self->last];
    const model_event_t *call = self->call;
    uintptr_t queue = FUTEX_KERNEL_BIT | call->address;
    switch (last->role) {
    case ROLE_SLEEP_FENCE:
        describe(event, EVENT_READ, ROLE_SLEEP_TEST, MODEL_RELAXED, call->address, call->size);
        event->expected = call->expected;
        event->timed = call->timed;
        event->tells_how = call->tells_how;
        event->may_be_spurious = execution->config->spurious != 0;
        break;
    case ROLE_SLEEP_TEST:
        describe(event, EVENT_READ, ROLE_SLEEP_ENQUEUE, MODEL_ACQ_REL, queue, sizeof(uint32_t));
        event->operation = MODEL_OR;
        event->operand = UINT32_C(1) << event->thread;
        break;
    case ROLE_SLEEP_ENQUEUE:
        describe(event, EVENT_FENCE, ROLE_SLEEP_REFENCE, MODEL_SEQ_CST, 0, 0);
        break;
    case ROLE_SLEEP_REFENCE:
        describe(event, EVENT_READ, ROLE_SLEEP_RETEST, MODEL_RELAXED, call->address, call->size);
        break;
    case ROLE_SLEEP_RETEST:
        describe(event, EVENT_READ, ROLE_SLEEP_WAIT, MODEL_ACQUIRE, signal_word(event->thread),
                 sizeof(uint64_t));
        event->expected = self->last_signal;
        break;
    case ROLE_WAKE_FENCE:
        describe(event, EVENT_READ, ROLE_WAKE_DEQUEUE, MODEL_ACQ_REL, queue, sizeof(uint32_t));
        event->operand = call->value;
        break;
    default:
        describe(event, EVENT_WRITE, ROLE_WAKE_SIGNAL, MODEL_RELEASE,
                 signal_word((unsigned)__builtin_ctz(self->to_signal)), sizeof(uint64_t));
        /* No two signals have the same value. */
        event->value = 2 * ((uint64_t)last->time * MAX_THREADS + event->thread) + call->tells_how;
        break;
    }
}

static const event_t *first_test(const graph_t *graph, const event_t *event)
{
    while (event->role != ROLE_SLEEP_TEST)
        event = &graph->events[event->previous];
    return event;
}

bool futex_would_stop(const graph_t *graph, const event_t *read, event_id write)
{
    if (read->role == ROLE_SLEEP_RETEST)
        return write != first_test(graph, read)->source;
    return read->role == ROLE_SLEEP_WAIT &&
           graph_value(graph, read->location, write) == read->expected;
}

bool futex_perform(execution_t *execution, const event_t *event, uint64_t *reply)
{
    thread_t *self = &execution->threads[event->thread];
    switch (event->role) {
    case ROLE_SLEEP_TEST:
        *reply = event_seen(event) != event->expected ? MODEL_CHANGED
                 : futex_timed_out(event)             ? MODEL_TIMED_OUT
                 : event->variant > 1U + event->timed ? MODEL_WOKEN_IN_ERROR
                                                      : MODEL_INTERRUPTED;
        return event_seen(event) != event->expected || event->variant != 0;
    case ROLE_SLEEP_RETEST:
        if (futex_would_stop(execution->graph, event, event->source))
            self->status = THREAD_DISCARDED;
        return false;
    case ROLE_SLEEP_WAIT:
        if (futex_would_stop(execution->graph, event, event->source)) {
            /* The executions in which a timed sleep is not woken are those that time out. */
            self->status = self->call->timed ? THREAD_DISCARDED : THREAD_ASLEEP;
            return false;
        }
        self->last_signal = event->value;
        *reply = event->value % 2 != 0 ? MODEL_WOKEN_IN_ERROR : MODEL_WOKEN;
        return true;
    case ROLE_WAKE_DEQUEUE:
        if (event->kind == EVENT_WRITE)
            return false;
        self->to_signal = futex_chosen(event);
        self->woken = (uint64_t)__builtin_popcount(self->to_signal);
        return self->to_signal == 0;
    case ROLE_WAKE_SIGNAL:
        self->to_signal &= self->to_signal - 1;
        *reply = self->woken;
        return self->to_signal == 0;
    default:
        return false;
    }
}
