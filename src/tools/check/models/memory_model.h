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
#include "check/models/axioms/candidate.h"
#include "check/models/list.h"
#include "check/models/port.h"

/* Whether a store may pass an earlier relaxed load: see buffering/offers.h. */
typedef enum {
    BUFFERING_NEVER,
    BUFFERING_ALLOWED,
    BUFFERING_ASSUMED_AWAY, /* The model rules it out, though its processors and compilers do not.
                             */
} buffering_t;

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

    /* The model as axioms, or NULL. Litmus tests need them, and so does axioms/ported.h. */
    bool (*axioms)(const candidate_t *x);

    const port_t *port; /* NULL for a model of C itself. */

    buffering_t load_buffering;
    /* A load may return an older write than a load of that location that happens before it. */
    bool loads_can_disagree;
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
