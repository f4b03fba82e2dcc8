#include "support/clock.h"
#include "workloads/record.h"

const struct bench_parameter bench_readers = {
    "readers", "--readers", "1 if the latecomer's rivals read, 0 if they write", 0, 1, false};

const struct bench_workload bench_latecomer_workload = {
    .name = "latecomer",
    .summary =
        "Thread 0 comes to write once a millisecond, while the others take the lock again "
        "as soon as they leave it. Latency is thread 0's alone; any section is an operation.",
    .parameters = {{&bench_readers, "0", NULL}, {&bench_inside, "1000", NULL}},
    .min_threads = 2,
    .has_roles = true,
    .threads = "4",
    .min_time_ns = 100 * CLI_MILLISECOND,
    .set_up = bench_record_set_up,
    .check = bench_record_check,
};
