/*
 * Memory models. Each is one file in models/, and one line in the meson.build there.
 *
 * The search itself keeps what all models share: no read sees a write that it causes, a
 * read-modify-write is atomic, and each location is coherent with happens-before. It needs two
 * properties of a model: a graph stays allowed when the last event of a thread is removed, and
 * when an event is added that reads, or becomes, the last write of its location.
 */
#ifndef CHECK_MODELS_MEMORY_MODEL_H
#define CHECK_MODELS_MEMORY_MODEL_H

#include "check/graph/graph.h"
#include "check/models/list.h"

struct memory_model {
    const char *name;
    const char *summary;

    /*
     * Defines happens-before, and so what a data race is. `event` has inherited `happened` and
     * `barrier` from its thread; this adds to them, and sets `released` for a write.
     */
    void (*synchronize)(const graph_t *graph, event_t *event);

    /* Whether the model allows a graph that has the shared properties. */
    bool (*allows)(const graph_t *graph);

    bool loads_stay_in_order; /* Nothing passes an earlier load, whatever their orders. */
    bool weak_cas_can_fail;
};

#define DECLARE_MODEL(name) extern const memory_model_t name##_model;
MEMORY_MODELS(DECLARE_MODEL)
#undef DECLARE_MODEL

extern const memory_model_t *const memory_models[MEMORY_MODEL_COUNT];

/* Whether the graph's model allows it, and its light and heavy fences do too. */
bool graph_is_consistent(const graph_t *graph);

#endif
