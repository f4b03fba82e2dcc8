#include "topology/topology.h"

#include <errno.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "support/cli.h"

enum {
    MAX_SYNTHETIC_CPUS = 8192
};

/* hwloc builds whatever it is asked for, however long that takes. */
static void check_synthetic_size(const char *description)
{
    double cpus = 1;
    int brackets = 0;
    for (const char *at = description; *at != '\0'; at++) {
        brackets += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        bool starts_count = at == description || at[-1] == ':' || at[-1] == ' ';
        if (brackets == 0 && starts_count && *at >= '1' && *at <= '9')
            cpus *= (double)strtoull(at, NULL, 10);
    }
    if (cpus > MAX_SYNTHETIC_CPUS)
        cli_usage_error("--topology: at most %d CPUs are accepted", MAX_SYNTHETIC_CPUS);
}

static hwloc_topology_t load(const char *synthetic)
{
    hwloc_topology_t hwloc = NULL;
    if (hwloc_topology_init(&hwloc) != 0)
        cli_die(CLI_EXIT_LIMIT, "hwloc cannot start: %s", strerror(errno));
#if HWLOC_API_VERSION >= 0x20500
    /* Or it would visit every CPU, allowed or not, to identify it. */
    hwloc_topology_set_flags(hwloc, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
#endif
    if (synthetic != NULL) {
        check_synthetic_size(synthetic);
        if (hwloc_topology_set_synthetic(hwloc, synthetic) != 0)
            cli_usage_error("--topology: '%s' is not a description such as "
                            "'package:2 l3:4 core:16 pu:2'",
                            cli_printable(synthetic));
    }
    if (hwloc_topology_load(hwloc) != 0)
        cli_die(CLI_EXIT_LIMIT, "hwloc cannot read the topology: %s", strerror(errno));
    return hwloc;
}

static void keep_only(hwloc_bitmap_t usable, const cli_numbers *only)
{
    for (size_t i = 0; i < only->count; i++) {
        if (!hwloc_bitmap_isset(usable, (unsigned)only->items[i])) {
            char allowed[256];
            hwloc_bitmap_list_snprintf(allowed, sizeof allowed, usable);
            cli_usage_error("--cpus: CPU %" PRIu64 " is not among the allowed CPUs, %s",
                            only->items[i], allowed);
        }
    }
    hwloc_bitmap_zero(usable);
    for (size_t i = 0; i < only->count; i++)
        hwloc_bitmap_set(usable, (unsigned)only->items[i]);
}

/* hwloc lists the CPUs that the cgroup allows, whatever the affinity mask says. */
static void restrict_to_usable(const struct topology *topology, const cli_numbers *only)
{
    hwloc_topology_t hwloc = topology->hwloc;
    hwloc_bitmap_t usable = hwloc_bitmap_dup(hwloc_topology_get_topology_cpuset(hwloc));
    hwloc_bitmap_t mask = hwloc_bitmap_alloc();
    if (topology->is_real && hwloc_get_cpubind(hwloc, mask, HWLOC_CPUBIND_THREAD) == 0 &&
        hwloc_bitmap_intersects(usable, mask))
        hwloc_bitmap_and(usable, usable, mask);
    if (only->count > 0) {
        keep_only(usable, only);
        hwloc_set_cpubind(hwloc, usable, HWLOC_CPUBIND_THREAD);
    }
    if (hwloc_topology_restrict(hwloc, usable, HWLOC_RESTRICT_FLAG_REMOVE_CPULESS) != 0)
        cli_die(CLI_EXIT_LIMIT, "hwloc cannot keep to the allowed CPUs: %s", strerror(errno));
    hwloc_bitmap_free(mask);
    hwloc_bitmap_free(usable);
}

static unsigned index_around(hwloc_topology_t hwloc, hwloc_obj_type_t type, hwloc_obj_t unit,
                             unsigned otherwise)
{
    hwloc_obj_t object =
        hwloc_get_next_obj_covering_cpuset_by_type(hwloc, unit->cpuset, type, NULL);
    return object != NULL ? object->logical_index : otherwise;
}

static struct cpu locate(hwloc_topology_t hwloc, hwloc_obj_t unit)
{
    unsigned socket = index_around(hwloc, HWLOC_OBJ_PACKAGE, unit, 0);
    unsigned second_level = index_around(hwloc, HWLOC_OBJ_L2CACHE, unit, socket);
    return (struct cpu){
        .number = unit->os_index,
        .core = index_around(hwloc, HWLOC_OBJ_CORE, unit, unit->logical_index),
        .cache = index_around(hwloc, HWLOC_OBJ_L3CACHE, unit, second_level),
        .numa_node = index_around(hwloc, HWLOC_OBJ_NUMANODE, unit, 0),
        .socket = socket,
    };
}

void topology_open(struct topology *topology, const char *synthetic, const cli_numbers *only)
{
    hwloc_topology_t hwloc = topology->hwloc = load(synthetic);
    topology->is_real = hwloc_topology_is_thissystem(hwloc);
    restrict_to_usable(topology, only);

    topology->count = (unsigned)hwloc_get_nbobjs_by_type(hwloc, HWLOC_OBJ_PU);
    topology->cpus = cli_alloc(topology->count, sizeof *topology->cpus);
    for (unsigned i = 0; i < topology->count; i++)
        topology->cpus[i] = locate(hwloc, hwloc_get_obj_by_type(hwloc, HWLOC_OBJ_PU, i));

    cpu_set_t mask;
    topology->real_count = topology->count;
    if (!topology->is_real && sched_getaffinity(0, sizeof mask, &mask) == 0)
        topology->real_count = (unsigned)CPU_COUNT(&mask);
}

void topology_close(struct topology *topology)
{
    hwloc_topology_destroy(topology->hwloc);
    free(topology->cpus);
}

int topology_pin(const struct topology *topology, unsigned cpu)
{
    hwloc_obj_t unit = hwloc_get_pu_obj_by_os_index(topology->hwloc, cpu);
    return hwloc_set_cpubind(topology->hwloc, unit->cpuset, HWLOC_CPUBIND_THREAD) == 0 ? 0 : errno;
}

int topology_cpu(const struct topology *topology, unsigned index)
{
    return (int)topology->cpus[index % topology->count].number;
}

static json_t *describe_caches(hwloc_topology_t hwloc)
{
    json_t *caches = json_array();
    hwloc_obj_t object = hwloc_get_obj_by_type(hwloc, HWLOC_OBJ_PU, 0);
    for (; object != NULL; object = object->parent) {
        if (hwloc_obj_type_is_dcache(object->type))
            json_array_append_new(caches, json_pack("{so sI}", "name",
                                                    json_sprintf("L%u", object->attr->cache.depth),
                                                    "bytes", (json_int_t)object->attr->cache.size));
    }
    return caches;
}

static const char *model_name(hwloc_topology_t hwloc)
{
    hwloc_obj_t object = hwloc_get_obj_by_type(hwloc, HWLOC_OBJ_PU, 0);
    for (; object != NULL; object = object->parent) {
        const char *name = hwloc_obj_get_info_by_name(object, "CPUModel");
        if (name != NULL)
            return name;
    }
    return NULL;
}

static int count_of(hwloc_topology_t hwloc, hwloc_obj_type_t type, unsigned otherwise)
{
    int count = hwloc_get_nbobjs_by_type(hwloc, type);
    return count > 0 ? count : (int)otherwise;
}

json_t *topology_describe(const struct topology *topology)
{
    hwloc_topology_t hwloc = topology->hwloc;
    json_t *cpus = json_array();
    for (const struct cpu *cpu = topology->cpus; cpu < topology->cpus + topology->count; cpu++)
        json_array_append_new(cpus, json_pack("{si si si si si}", "cpu", cpu->number, "core",
                                              cpu->core, "cache", cpu->cache, "numa_node",
                                              cpu->numa_node, "socket", cpu->socket));
    struct utsname system = {0};
    uname(&system);
    const char *model = topology->is_real ? model_name(hwloc) : "a synthetic topology";
    /* clang-format off */
    return json_pack("{so so so si si si si so so}",
        "cpu", cli_json_string(model),
        "architecture", cli_json_string(system.machine),
        "os", json_sprintf("%s %s", system.sysname, system.release),
        "cpus", topology->count,
        "cores", count_of(hwloc, HWLOC_OBJ_CORE, topology->count),
        "sockets", count_of(hwloc, HWLOC_OBJ_PACKAGE, 1),
        "numa_nodes", count_of(hwloc, HWLOC_OBJ_NUMANODE, 1),
        "caches", describe_caches(hwloc),
        "topology", cpus);
    /* clang-format on */
}
