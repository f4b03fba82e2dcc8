#include "check/models/memory_model.h"

#include "check/models/asymmetric.h"

#define ADDRESS_OF_MODEL(name) &name##_model,
const memory_model_t *const memory_models[MEMORY_MODEL_COUNT] = {MEMORY_MODELS(ADDRESS_OF_MODEL)};

bool graph_is_consistent(const graph_t *graph)
{
    return graph->model->allows(graph) && asymmetric_fences_allow(graph);
}
