#include "check/graph/event.h"

#include <string.h>

const char *order_name(model_order_t order)
{
    static const char *const names[] = {
        [MODEL_RELAXED] = "relaxed", [MODEL_ACQUIRE] = "acquire", [MODEL_RELEASE] = "release",
        [MODEL_ACQ_REL] = "acq_rel", [MODEL_SEQ_CST] = "seq_cst",
    };
    return names[order];
}

static uint32_t binomial(unsigned n, unsigned k)
{
    uint64_t result = k <= n;
    for (unsigned i = 1; i <= k && k <= n; i++)
        result = result * (n - k + i) / i;
    return (uint32_t)result;
}

/* In how many ways a wake of at most `count` threads can choose from a set of sleepers. */
static uint32_t futex_choices(uint32_t sleepers, uint64_t count)
{
    unsigned present = (unsigned)__builtin_popcount(sleepers);
    return count >= present ? 1 : binomial(present, (unsigned)count);
}

/* Subsets are numbered in lexicographic order. */
uint32_t futex_chosen(const event_t *read)
{
    uint32_t rest = (uint32_t)read->value, chosen = 0, number = read->variant;
    if (read->operand >= (unsigned)__builtin_popcount(rest))
        return rest;
    for (unsigned wanted = (unsigned)read->operand; wanted > 0;) {
        uint32_t lowest = rest & -rest;
        rest ^= lowest;
        uint32_t with_lowest = binomial((unsigned)__builtin_popcount(rest), wanted - 1);
        if (number < with_lowest) {
            chosen |= lowest;
            wanted--;
        } else {
            number -= with_lowest;
        }
    }
    return chosen;
}

uint32_t event_variants(const event_t *read, uint64_t value)
{
    switch (read->role) {
    case ROLE_CAS:
    case ROLE_SLEEP_TEST:
        return event_part(read, value) == read->expected
                   ? 1U + read->timed + read->may_be_spurious * (1U + read->tells_how)
                   : 1U;
    case ROLE_OFFER:
        return 2;
    case ROLE_WAKE_DEQUEUE:
        return futex_choices((uint32_t)value, read->operand);
    default:
        return 1;
    }
}

void event_resolve(event_t *read, uint64_t value, uint32_t variant)
{
    read->value = value;
    read->variant = variant;
    bool failed = read->role == ROLE_CAS && !event_will_write(read);
    read->order = read->role == ROLE_MERGE ? MODEL_RELAXED
                  : failed                 ? read->failure_order
                                           : read->success_order;
}

bool event_will_write(const event_t *read)
{
    if (read->kind != EVENT_READ)
        return false;
    if (read->role == ROLE_CAS)
        return event_seen(read) == read->expected && read->variant == 0;
    if (read->role == ROLE_WAKE_DEQUEUE)
        return read->value != 0 && read->operand != 0;
    return event_is_update(read);
}

uint64_t event_written_value(const event_t *read)
{
    if (read->role == ROLE_WAKE_DEQUEUE)
        return read->value & ~futex_chosen(read);
    model_event_t call = {.kind = read->role == ROLE_CAS ? MODEL_CAS : MODEL_RMW,
                          .operation = read->operation,
                          .size = read->part,
                          .value = read->operand};
    uint64_t written = model_written_value(&call, event_seen(read));
    return read->part == read->size
               ? written
               : model_with_part(read->value, read->size, read->offset, read->part, written);
}

void event_second_half(const event_t *read, event_t *write)
{
    memcpy(write, read, offsetof(event_t, causes));
    write->kind = EVENT_WRITE;
    write->order = read->success_order;
    write->state = write->site = 0;
    write->round_length = write->neutral_length = 0;
    write->retry = false;
    write->variant = 0;
    write->value = event_written_value(read);
    write->silent = write->value == read->value;
}

bool event_asks_the_same(const event_t *one, const event_t *other)
{
    return one->kind == other->kind && one->role == other->role && one->address == other->address &&
           one->offset == other->offset && one->part == other->part &&
           one->operation == other->operation && one->operand == other->operand &&
           one->expected == other->expected && one->success_order == other->success_order;
}
