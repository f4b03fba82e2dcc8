/* Steps: all that the threads did in one execution, plain accesses included. */
#ifndef CHECK_GRAPH_STEP_H
#define CHECK_GRAPH_STEP_H

#include "check/graph/event.h"

/* An index into an execution's steps. The same graph always gives the same steps. */
typedef int32_t step_id;

enum {
    NO_STEP = -1
};

typedef enum {
    STEP_EVENT, /* An event of the graph. */
    STEP_READ,  /* Plain. */
    STEP_WRITE, /* Plain. */
    STEP_MALLOC,
    STEP_FREE,
    STEP_RETURN, /* The thread gives up its own memory below `address`. */
    STEP_MARK,   /* pls_impl_model_mark(): `address` is the tag. */
    STEP_STOP,   /* The thread crashed, failed an assertion, or is in a plain loop. */
} step_kind_t;

typedef struct {
    uint8_t kind; /* A step_kind_t. */
    uint8_t thread;
    bool is_volatile;
    moment_t time;  /* Step A happens before B if A's time is in the `happened` of B's event. */
    event_id event; /* Itself, or else the thread's last event before it. Never NO_EVENT. */
    uintptr_t pc;
    uintptr_t address;
    size_t size;
    uint64_t value; /* Of an access of up to 8 bytes. */
} step_t;

#endif
