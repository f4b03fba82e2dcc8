/*
 * The machine behind the hardware models: processors with store buffers, over one memory.
 *
 * C11 is compiled for it as for x86. Loads are plain loads. A read-modify-write, even a CAS that
 * fails, a seq_cst store and a seq_cst fence drain the buffer; so do creating and joining threads.
 */
#ifndef CHECK_MODELS_STORE_BUFFER_H
#define CHECK_MODELS_STORE_BUFFER_H

#include "check/models/memory_model.h"

typedef struct {
    bool buffers;  /* A processor goes on before its store reaches memory. */
    bool forwards; /* It can read its own store from the buffer. */
    /* Whether the stores before an event reach memory ahead of it and all later stores. */
    bool (*is_store_barrier)(const event_t *event);
} machine_t;

/* Whether the machine has a run with the graph's reads-from and coherence order. */
bool machine_can_run(const machine_t *machine, const graph_t *graph);

/* Whether the buffer is empty once this event is done. */
bool machine_drains(const event_t *event);

/* For a buffer that is first in, first out. */
bool machine_keeps_stores_in_order(const event_t *event);

/* With such a buffer, whoever sees a store sees all that its thread did before. */
void machine_always_synchronizes(const graph_t *graph, event_t *event);

/* The port of a machine whose buffer is first in, first out. */
extern const port_t machine_port;

#endif
