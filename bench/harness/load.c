#include "harness/load.h"

uint64_t load_value(const struct load *load, const struct bench_parameter *parameter)
{
    for (size_t i = 0; i < BENCH_MAX_PARAMETERS; i++) {
        if (load->workload->parameters[i].parameter == parameter)
            return load->values[i];
    }
    return 0;
}

uint64_t load_work_ns(const struct load *load)
{
    return load_value(load, &bench_inside) + load_value(load, &bench_outside);
}
