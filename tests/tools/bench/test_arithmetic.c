/* The figures that plsync-bench derives: quantiles, medians, quotas and noise. */
#include "common/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/histogram.h"
#include "machine/conditions.h"
#include "support/cli.h"
#include "support/statistics.h"

TEST(quantiles_are_within_a_bucket_of_the_truth)
{
    static struct bench_histogram halves[2];
    for (uint64_t wait = 1; wait <= 100000; wait++)
        bench_histogram_add(&halves[wait % 2], wait);
    histogram_merge(&halves[1], &halves[0]);
    assert_in_range(histogram_quantile(&halves[1], 0.0001), 10, 10);
    assert_in_range(histogram_quantile(&halves[1], 0.5), 48400, 51600);
    assert_in_range(histogram_quantile(&halves[1], 0.9), 87000, 93000);
    assert_int_equal(histogram_quantile(&halves[1], 1), 100000);
}

TEST(one_long_wait_in_a_thousand_shows_only_in_the_tail)
{
    static struct bench_histogram waits;
    for (int i = 0; i < 999; i++)
        bench_histogram_add(&waits, 20);
    bench_histogram_add(&waits, UINT64_MAX);
    assert_int_equal(histogram_quantile(&waits, 0.99), 20);
    assert_int_equal(histogram_quantile(&waits, 0.9999), UINT64_MAX);
}

TEST(the_median_takes_ties_and_even_counts)
{
    const double values[] = {9, 1, 4, 1, 7};
    assert_true(median(values, 5) == 4);
    assert_true(median(values, 4) == 2.5);
    assert_int_equal(median_index(values, 5), 2);
    assert_true(isnan(median(values, 0)));
}

/* Writes a file under a made-up root, and returns that root. */
static const char *put(const char *root, const char *name, const char *text)
{
    char *path = cli_format("%s/%s", root, name);
    for (char *slash = strchr(path, '/'); slash != NULL; slash = strchr(slash + 1, '/'))
        mkdir(cli_temp_path("%.*s", (int)(slash - path), path), 0700);
    cli_temp_write(path, text);
    free(path);
    return cli_temp_path("%s", root);
}

TEST(the_tightest_quota_of_any_enclosing_group_counts)
{
    const char *root = put("v2", "proc/self/cgroup", "0::/pod/box\n");
    put("v2", "sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
    assert_true(conditions_cpu_quota(root) == 0);
    put("v2", "sys/fs/cgroup/cpu.max", "400000 100000\n");
    assert_true(conditions_cpu_quota(root) == 4);
    put("v2", "sys/fs/cgroup/pod/cpu.max", "150000 100000\n");
    assert_true(conditions_cpu_quota(root) == 1.5);
}

TEST(a_quota_of_the_first_cgroup_version_counts)
{
    const char *root = put("v1", "proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/box\n");
    put("v1", "sys/fs/cgroup/cpu/box/cpu.cfs_period_us", "100000\n");
    put("v1", "sys/fs/cgroup/cpu/box/cpu.cfs_quota_us", "-1\n");
    assert_true(conditions_cpu_quota(root) == 0);
    put("v1", "sys/fs/cgroup/cpu/box/cpu.cfs_quota_us", "50000\n");
    assert_true(conditions_cpu_quota(root) == 0.5);
}

TEST(noise_is_the_time_that_others_took_on_our_cpus)
{
    struct topology topology;
    topology_open(&topology, "core:2 pu:1", &(cli_numbers){(uint64_t[]){1}, 1});
    const char *root = put("busy", "proc/stat",
                           "cpu  9000 0 0 0 0 0 0 0 0 0\n"
                           "cpu0 8000 0 0 0 0 0 0 0 0 0\n"
                           "cpu1 500 0 100 300 0 0 0 100 0 0\n");
    struct activity before = {0};
    struct activity after = conditions_activity(root, &topology);
    topology_close(&topology);

    /* Of ten seconds, six were busy, four of those ours, and one was stolen. */
    after.own = 0.4 * after.total;
    assert_float_equal((float)conditions_noise(&before, &after), 0.3F, 1e-6F);
    assert_true(conditions_noise(&after, &after) == 0);
}

int main(void)
{
    cli_begin("bench-arithmetic");
    SUITE_ADD(quantiles_are_within_a_bucket_of_the_truth);
    SUITE_ADD(one_long_wait_in_a_thousand_shows_only_in_the_tail);
    SUITE_ADD(the_median_takes_ties_and_even_counts);
    SUITE_ADD(the_tightest_quota_of_any_enclosing_group_counts);
    SUITE_ADD(a_quota_of_the_first_cgroup_version_counts);
    SUITE_ADD(noise_is_the_time_that_others_took_on_our_cpus);
    return suite_run("bench-arithmetic");
}
