#include "workloads/record.h"

const struct bench_parameter bench_records = {"records", "--records", "records, each with a lock",
                                              1,         16384,       false};

static void set_up(struct bench_run *run)
{
    run->objects = bench_value(&bench_records);
    bench_record_set_up(run);
}

const struct bench_workload bench_records_workload = {
    .name = "records",
    .summary = "Many records have a lock each. One operation reads a random one or, now and then, "
               "writes it.",
    .parameters = {{&bench_records, "1024", NULL},
                   {&bench_write_every, "10", NULL},
                   {&bench_inside, "0", NULL},
                   {&bench_outside, "0", NULL}},
    .set_up = set_up,
    .check = bench_record_check,
};
