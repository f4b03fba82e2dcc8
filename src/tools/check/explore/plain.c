#include "check/explore/plain.h"

#include "support/hash.h"

#include <string.h>

enum {
    SOCKETS = 2,
    /* A thread that makes this many plain steps in a row is watched for a cycle up to as long. */
    PLAIN_CYCLE = 256,
};

bool plain_is_passed(const model_event_t *call)
{
    switch (call->kind) {
    case MODEL_PLAIN_READ:
    case MODEL_PLAIN_WRITE:
    case MODEL_MALLOC:
    case MODEL_FREE:
    case MODEL_WAIT_START:
    case MODEL_WAIT:
    case MODEL_PAUSE:
    case MODEL_SOCKET:
    case MODEL_MARK:
        return true;
    default:
        return false;
    }
}

uint64_t plain_reply(unsigned thread, const model_event_t *call)
{
    return call->kind == MODEL_SOCKET ? thread % SOCKETS : 0;
}

bool plain_is_shared(unsigned thread, const model_event_t *call)
{
    unsigned owner = 0;
    return model_region(call->address, &owner) != MODEL_STACK || owner != thread;
}

static uint64_t hash_memory(uintptr_t address, size_t size)
{
    uint64_t hash = address;
    for (size_t done = 0; done < size; done += sizeof hash) {
        size_t part = size - done < sizeof hash ? size - done : sizeof hash;
        hash = hash_mix(hash, model_peek(address + done, part));
    }
    return hash;
}

/* A sum of differences, so writes that restore what they found cancel out. */
static uint64_t written_so_far(const execution_t *execution, const thread_t *self)
{
    if (self->unsettled == NO_STEP || !self->unsettled_shared)
        return self->written;
    const step_t *step = &execution->steps[self->unsettled];
    return self->written + hash_memory(step->address, step->size) - self->unsettled_hash;
}

uint64_t plain_state(const execution_t *execution, unsigned thread)
{
    uint64_t written = written_so_far(execution, &execution->threads[thread]);
    return hash_mix(model_fingerprint(thread), written) | 1;
}

/* A write is announced before it happens, so its value is collected afterwards. */
static void settle_write(execution_t *execution, thread_t *self)
{
    if (self->unsettled == NO_STEP)
        return;
    step_t *step = &execution->steps[self->unsettled];
    if (step->size <= sizeof step->value)
        step->value = model_peek(step->address, step->size);
    self->written = written_so_far(execution, self);
    self->unsettled = NO_STEP;
}

static step_id access_memory(execution_t *execution, unsigned thread, step_kind_t kind,
                             const model_event_t *call)
{
    step_id step = execution_log(execution, thread, kind, call);
    access_t access = {.address = call->address,
                       .size = kind == STEP_FREE && call->size == 0 ? 1 : call->size,
                       .step = step,
                       .thread = (uint8_t)thread,
                       .time = execution->steps[step].time,
                       .writes = kind != STEP_READ,
                       .frees = kind == STEP_FREE,
                       .after = &execution->graph->events[execution->threads[thread].last]};
    if (kind == STEP_READ && !call->copies &&
        !execution_check_fresh(execution, &access, execution->steps[step].value))
        return step;
    width_t word = widths_find(&execution->widths, access.address, access.size);
    if (execution_access(execution, &access) && kind == STEP_WRITE && word.size != access.size) {
        /* It ends the location, which is right only if it is ordered with accesses to the rest. */
        access.address = word.address;
        access.size = word.size;
        if (shadow_access(execution->shadow, execution->graph, &access, execution->steps).kind !=
            CONFLICT_NONE)
            execution_fail(execution, thread, FAULT_UNSUPPORTED, step, NO_STEP,
                           "a plain write to a part of a word while another part is in use, where "
                           "the word is also accessed whole");
    }
    return step;
}

/* Returns the reply. */
static uint64_t allocate(execution_t *execution, unsigned thread, model_event_t call)
{
    const event_t *after = &execution->graph->events[execution->threads[thread].last];
    uintptr_t reused = lifetimes_reuse(&execution->lifetimes, after, &call, execution->steps);
    if (reused != 0) {
        call.address = reused;
        shadow_forget(execution->shadow, reused, call.size + 1);
    }
    step_id step = execution_log(execution, thread, STEP_MALLOC, &call);
    *model_block_tag(call.address) = step;
    return reused;
}

/* Returns false, with the thread stopped, on a fault. */
static bool take_returns(execution_t *execution, unsigned thread, const model_event_t *call)
{
    if (call->returned == 0)
        return true;
    step_id step = execution_log(execution, thread, STEP_RETURN, call);
    access_t access = {.address = call->returned,
                       .step = step,
                       .thread = (uint8_t)thread,
                       .after = &execution->graph->events[execution->threads[thread].last]};
    step_id visitor =
        lifetimes_return(&execution->lifetimes, execution->graph, &access, execution->steps);
    if (visitor != NO_STEP)
        execution_fail(execution, thread, FAULT_USE_AFTER_RETURN, step, visitor, NULL);
    return visitor == NO_STEP;
}

/* Returns the reply. */
static uint64_t pass(execution_t *execution, unsigned thread, const model_event_t *call)
{
    thread_t *self = &execution->threads[thread];
    switch (call->kind) {
    case MODEL_PLAIN_READ:
        access_memory(execution, thread, STEP_READ, call);
        break;
    case MODEL_PLAIN_WRITE:
        settle_write(execution, self);
        self->unsettled = access_memory(execution, thread, STEP_WRITE, call);
        self->unsettled_shared = plain_is_shared(thread, call);
        if (self->unsettled_shared)
            self->unsettled_hash = hash_memory(call->address, call->size);
        break;
    case MODEL_MALLOC:
        return allocate(execution, thread, *call);
    case MODEL_FREE:
        self->written += hash_mix(call->address, 0);
        lifetimes_note_free(&execution->lifetimes,
                            access_memory(execution, thread, STEP_FREE, call));
        break;
    case MODEL_WAIT:
        self->waited_at = (moment_t)(execution->graph->events[self->last].time + 1);
        break;
    case MODEL_MARK:
        execution_log(execution, thread, STEP_MARK, call);
        break;
    default:
        break;
    }
    return plain_reply(thread, call);
}

static void stop(execution_t *execution, unsigned thread, fault_kind_t kind)
{
    const model_event_t *call = execution->threads[thread].call;
    step_id step = execution_log(execution, thread, STEP_STOP, call);
    if (kind == FAULT_ASSERTION && execution->config->pass_assertions)
        execution->threads[thread].status = THREAD_FAULTED;
    else
        execution_fail(execution, thread, kind, step, NO_STEP, call->message);
}

/* The runtime refuses a second free(). Shadow memory knows where the first was. */
static void crash(execution_t *execution, unsigned thread)
{
    model_event_t call = *execution->threads[thread].call;
    call.size = 0;
    if (strstr(call.message, "double free"))
        access_memory(execution, thread, STEP_FREE, &call);
    if (execution->threads[thread].status != THREAD_FAULTED)
        stop(execution, thread, FAULT_CRASH);
}

static void arrive(execution_t *execution, unsigned thread)
{
    thread_t *self = &execution->threads[thread];
    switch (self->call->kind) {
    case MODEL_EXIT_PROGRAM:
        self->status = THREAD_EXITED;
        break;
    case MODEL_ASSERTION:
        stop(execution, thread, FAULT_ASSERTION);
        break;
    case MODEL_ASSUMED:
        self->status = THREAD_DISCARDED;
        execution->met_assumption = true;
        break;
    case MODEL_MISUSE:
        stop(execution, thread, FAULT_MISUSE);
        break;
    case MODEL_CRASH:
        crash(execution, thread);
        break;
    case MODEL_UNSUPPORTED:
        stop(execution, thread, FAULT_UNSUPPORTED);
        break;
    case MODEL_STUCK:
    case MODEL_LIMIT:
        execution_cut(execution, thread, self->call->message);
        break;
    default:
        self->status = THREAD_ARRIVED;
        break;
    }
}

typedef struct {
    uint64_t steps, anchor;
    uintptr_t pc;
    uint64_t state;
} watch_t;

/* Brent's method: remember the state at each power of two, and look for it a while after. */
static bool comes_round(const execution_t *execution, unsigned thread, watch_t *watch)
{
    uintptr_t pc = execution->threads[thread].call->pc;
    if (++watch->steps < PLAIN_CYCLE)
        return false;
    if ((watch->steps & (watch->steps - 1)) == 0) {
        *watch = (watch_t){watch->steps, watch->steps, pc, plain_state(execution, thread)};
        return false;
    }
    return watch->steps - watch->anchor <= PLAIN_CYCLE && pc == watch->pc &&
           plain_state(execution, thread) == watch->state;
}

static bool exceeds_work(execution_t *execution, const model_event_t *call)
{
    bool sized = call->kind == MODEL_PLAIN_READ || call->kind == MODEL_PLAIN_WRITE ||
                 call->kind == MODEL_FREE;
    execution->plain_work += 1 + (sized ? call->size / sizeof(uint64_t) : 0);
    return execution->plain_work > execution->config->step_limit * PLAIN_WORK_PER_STEP;
}

void plain_run(execution_t *execution, unsigned thread, const model_event_t *call)
{
    thread_t *self = &execution->threads[thread];
    watch_t watch = {0};
    for (self->call = call; take_returns(execution, thread, call) && plain_is_passed(call);
         self->call = call) {
        uint64_t reply = 0;
        if (exceeds_work(execution, call)) {
            execution_cut(execution, thread, "too many plain accesses for --step-limit");
        } else if (comes_round(execution, thread, &watch)) {
            execution_log(execution, thread, STEP_STOP, call);
            self->status = THREAD_STUCK;
        } else {
            reply = pass(execution, thread, call);
        }
        if (self->status != THREAD_READY)
            return;
        call = model_resume(thread, reply);
    }
    settle_write(execution, self);
    if (self->status != THREAD_FAULTED)
        arrive(execution, thread);
}
