#include "check/models/memory_model.h"

#include "check/models/asymmetric.h"

const memory_model_t *const memory_models[MEMORY_MODEL_COUNT] = {
    &sc_model, &ibm370_model, &tso_model, &pso_model, &rc11_model,
};

bool graph_is_consistent(const graph_t *graph)
{
    return graph->model->allows(graph) && asymmetric_fences_allow(graph);
}
