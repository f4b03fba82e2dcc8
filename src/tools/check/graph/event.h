/*
 * Events: the nodes of an execution graph.
 *
 * Atomic accesses, fences and the life of threads are events. Plain accesses are not: without a
 * data race each has only one possible result, so there is nothing to search (see execution.h).
 */
#ifndef CHECK_GRAPH_EVENT_H
#define CHECK_GRAPH_EVENT_H

#include "check/graph/view.h"
#include "runtime/model.h"

/* An index into a graph's events, which are in the order in which the search added them. */
typedef int32_t event_id;

/* As the source of a read, or a place in coherence order, this is the initial value. */
enum {
    NO_EVENT = -1
};

typedef enum {
    EVENT_READ,
    EVENT_WRITE,
    EVENT_FENCE,
    EVENT_CREATE,
    EVENT_START,
    EVENT_FINISH,
    EVENT_JOIN,
} event_kind_t;

/* What the event is a part of. A read-modify-write is a read and then, perhaps, a write. */
typedef enum {
    ROLE_SIMPLE, /* A load, a store, an ordinary fence, or the life of a thread. */
    ROLE_UPDATE, /* An exchange or fetch-and-op. */
    ROLE_CAS,
    ROLE_MERGE, /* A store to a part of a location. Its read keeps the other bytes, and orders
                   nothing. */
    ROLE_LIGHT_FENCE,
    ROLE_HEAVY_FENCE,
    ROLE_FULFIL, /* A join that stands for the access that a proxy made: see explore/promises.h. */

    /* The rest are the kernel's work in a futex call: see futex.c. */
    ROLE_SLEEP_FENCE,
    ROLE_SLEEP_TEST,
    ROLE_SLEEP_ENQUEUE,
    ROLE_SLEEP_REFENCE,
    ROLE_SLEEP_RETEST,
    ROLE_SLEEP_WAIT,
    ROLE_WAKE_FENCE,
    ROLE_WAKE_DEQUEUE,
    ROLE_WAKE_SIGNAL,

    ROLE_OFFER, /* The search's own read. Its second variant makes the promise `operand`. */
} event_role_t;

typedef struct {
    /* What the thread asked for. */
    event_kind_t kind;
    event_role_t role;
    model_order_t success_order, failure_order; /* They differ only for a CAS. */
    model_operation_t operation;
    int label;
    uint8_t thread;
    uint8_t size;         /* Of the location. */
    uint8_t part, offset; /* The bytes of it that the thread accesses: see explore/widths.h. */
    bool may_be_spurious; /* A weak CAS or a sleep. */
    bool timed;
    bool by_proxy;
    bool tells_how; /* A sleep that can end with no cause in two ways. */
    uintptr_t pc;
    uintptr_t address;
    uint64_t operand; /* Of a read-modify-write; for a wake, how many threads at most. */
    uint64_t expected;
    uint64_t site;  /* With a loop bound: model_call_site(). */
    uint64_t state; /* A hash of the thread's state just before; 0 inside a call. */

    /* Loops. A round is the `round_length` events that the thread did since it was last here. */
    uint16_t round_length;   /* 0 unless the thread was here before and has had no effect since. */
    bool retry;              /* That round is known to be a failed iteration of a waiting loop. */
    uint16_t neutral_length; /* Not 0 if the thread has just run a neutral round this long: see
                                net_effect.h. */

    /* What happened. */
    model_order_t order;
    uint64_t value;   /* Read or written; for CREATE and JOIN, the other thread. */
    uint32_t variant; /* Which of event_variants() the read took. 0 is the ordinary one. */
    bool silent;      /* The write of a read-modify-write that left the value as it was. */

    /* Its place in the graph. */
    moment_t time;
    int32_t location;        /* Of an access: an index into the graph's locations. */
    event_id previous, next; /* Program order. */
    event_id source; /* The write that was read, or the CREATE or FINISH that came before. */
    event_id earlier_access;      /* The access to this location that was added before this one. */
    event_id co_before, co_after; /* Of a write: its neighbours in coherence order. */
    int32_t rank;                 /* Its position there, from 1; 0 while it has none. */
    event_id revisited;           /* A read that was added before this write and made to read it. */
    event_id barrier;             /* The thread's latest release barrier, as the model sees it. */

    view_t causes;   /* Program order and reads-from, transitively, with the event itself. */
    view_t happened; /* Happens-before under the memory model, with the event itself. */
    view_t released; /* Of a write: what a read that synchronizes with it learns. */
} event_t;

static inline bool view_has(const view_t *view, const event_t *event)
{
    return event->time <= view->of[event->thread];
}

static inline bool event_is_access(const event_t *event)
{
    return event->kind == EVENT_READ || event->kind == EVENT_WRITE;
}

/* Whether the event is the kernel's, and not an access or fence that the program made. */
static inline bool event_is_kernel(const event_t *event)
{
    return event->role >= ROLE_SLEEP_FENCE;
}

/* Whether the event is either half of a read-modify-write, or a CAS that failed. */
static inline bool event_is_update(const event_t *event)
{
    return event->role == ROLE_UPDATE || event->role == ROLE_CAS || event->role == ROLE_MERGE ||
           event->role == ROLE_SLEEP_ENQUEUE || event->role == ROLE_WAKE_DEQUEUE;
}

/* What an access makes of a value of its location. */
static inline uint64_t event_part(const event_t *access, uint64_t value)
{
    return access->part == access->size
               ? value
               : model_part_of(value, access->size, access->offset, access->part);
}

/* What the thread itself read or wrote. */
static inline uint64_t event_seen(const event_t *access)
{
    return event_part(access, access->value);
}

/* Whether the read took a variant that cannot be relied on to come again. */
static inline bool event_is_spurious(const event_t *read)
{
    return read->role != ROLE_WAKE_DEQUEUE && read->role != ROLE_OFFER &&
           read->variant > (read->timed ? 1U : 0U);
}

static inline bool order_acquires(model_order_t order)
{
    return order == MODEL_ACQUIRE || order >= MODEL_ACQ_REL;
}

static inline bool order_releases(model_order_t order)
{
    return order >= MODEL_RELEASE;
}

/* Whether two accesses ask for the same, wherever in the code they are. */
bool event_asks_the_same(const event_t *one, const event_t *other);

/* "relaxed", "acquire" and so on. */
const char *order_name(model_order_t order);

/*
 * In how many ways a read can go on after it finds `value`: a weak CAS may fail anyway, a sleep
 * may end by itself, and a wake picks among the sleepers.
 */
uint32_t event_variants(const event_t *read, uint64_t value);

/* Gives a read its value and variant, and the order that follows from them. */
void event_resolve(event_t *read, uint64_t value, uint32_t variant);

/* The set of threads that the read of a ROLE_WAKE_DEQUEUE chose. */
uint32_t futex_chosen(const event_t *read);

/* Whether a write must follow this read, as its other half. */
bool event_will_write(const event_t *read);

/* The value of that write. */
uint64_t event_written_value(const event_t *read);

/* Describes that write. */
void event_second_half(const event_t *read, event_t *write);

#endif
