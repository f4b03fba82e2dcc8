#include "machine/conditions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/text.h"

/* The kernel counts in ticks, and a few of them say nothing. */
#define SHORTEST_READING_SECONDS 1.0

static FILE *open_in(const char *directory, const char *name)
{
    char *path = cli_format("%s/%s", directory, name);
    FILE *file = fopen(path, "re");
    free(path);
    return file;
}

/* Reads up to `count` numbers from the start of a file. Those that it lacks are left alone. */
static void read_numbers(const char *directory, const char *name, double *numbers, size_t count)
{
    FILE *file = open_in(directory, name);
    if (file == NULL)
        return;
    char line[80];
    char *at = fgets(line, sizeof line, file);
    for (size_t i = 0; at != NULL && i < count; i++)
        numbers[i] = strtod(at, &at);
    fclose(file);
}

static double quota_of_group(const char *directory)
{
    double quota_and_period[2] = {0, 0};
    read_numbers(directory, "cpu.max", quota_and_period, 2);
    read_numbers(directory, "cpu.cfs_quota_us", &quota_and_period[0], 1);
    read_numbers(directory, "cpu.cfs_period_us", &quota_and_period[1], 1);
    bool limited = quota_and_period[0] > 0 && quota_and_period[1] > 0;
    return limited ? quota_and_period[0] / quota_and_period[1] : 0;
}

static double tighter(double a, double b)
{
    return a == 0 || (b != 0 && b < a) ? b : a;
}

/* Any group from ours up to the root may set it. A container sees its own group as the root. */
static double quota_above(const char *root, const char *mount, char *group)
{
    double quota = 0;
    for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
        *end = '\0';
        char *directory = cli_format("%s/sys/fs/cgroup%s%s", root, mount, group);
        quota = tighter(quota, quota_of_group(directory));
        free(directory);
    }
    return quota;
}

static bool names_cpu(char *controllers)
{
    char *rest = NULL;
    const char *name = strtok_r(controllers, ",", &rest);
    while (name != NULL && strcmp(name, "cpu") != 0)
        name = strtok_r(NULL, ",", &rest);
    return name != NULL;
}

double conditions_cpu_quota(const char *root)
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (file == NULL)
        return 0;
    double quota = 0;
    /* Each line is ID:CONTROLLERS:GROUP, with no controllers for version 2. */
    for (char line[4096]; fgets(line, sizeof line, file) != NULL;) {
        line[strcspn(line, "\n")] = '\0';
        char *group = line;
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (group != NULL && (*controllers == '\0' || names_cpu(controllers)))
            quota = tighter(quota, quota_above(root, *controllers == '\0' ? "" : "/cpu", group));
    }
    fclose(file);
    return quota;
}

static double cpu_seconds(int who)
{
    struct rusage usage = {0};
    getrusage(who, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

/* `columns` follows a CPU's name in /proc/stat. */
static void add_cpu(struct activity *activity, char *columns)
{
    enum {
        IDLE = 3,
        IO_WAIT = 4,
        STEAL = 7
    };
    for (int column = 0; column <= STEAL; column++) {
        double seconds = strtod(columns, &columns) / (double)sysconf(_SC_CLK_TCK);
        activity->total += seconds;
        if (column == STEAL)
            activity->stolen += seconds;
        else if (column != IDLE && column != IO_WAIT)
            activity->busy += seconds;
    }
}

struct activity conditions_activity(const char *root, const struct topology *topology)
{
    struct activity activity = {.own = cpu_seconds(RUSAGE_SELF) + cpu_seconds(RUSAGE_CHILDREN)};
    FILE *file = open_in(root, "proc/stat");
    if (file == NULL)
        return activity;
    for (char line[512]; fgets(line, sizeof line, file) != NULL && strncmp(line, "cpu", 3) == 0;) {
        char *columns = NULL;
        unsigned cpu = (unsigned)strtoul(line + 3, &columns, 10);
        if (line[3] != ' ' && hwloc_get_pu_obj_by_os_index(topology->hwloc, cpu) != NULL)
            add_cpu(&activity, columns);
    }
    fclose(file);
    return activity;
}

double conditions_noise(const struct activity *before, const struct activity *after)
{
    double total = after->total - before->total;
    if (total < SHORTEST_READING_SECONDS)
        return 0;
    double others = (after->busy - before->busy) - (after->own - before->own);
    return ((others > 0 ? others : 0) + after->stolen - before->stolen) / total;
}
