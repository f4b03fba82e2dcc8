#include "sim/options.h"

#include "sim/machine.h"
#include "simulator/program/marks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The options as they are typed. A time that is negative was not given. */
static struct {
    cli_strings locks, barriers, transactional, files, defines, includes;
    int interconnect, atomics, workload, placement;
    const char *topology, *latencies;
    uint64_t sockets, line_size, store_buffer, overtakes, capacity;
    double latency[SIM_DISTANCES], hit, atomic, occupancy, hint, block, wake, yield;
    uint64_t inside, outside, jitter, lines, accounts, attempts, time_limit;
    struct {
        bool machine, sockets, placement, workload, inside, outside, jitter, lines;
    } given;
} typed = {
    .latency = {-1, -1, -1, -1},
    .hit = -1,
    .atomic = -1,
    .occupancy = -1,
    .hint = -1,
    .block = -1,
    .wake = -1,
    .yield = -1,
    .inside = 50,
    .outside = 50,
    .jitter = 50,
    .lines = 1,
    .accounts = 1024,
    .attempts = 5,
    .time_limit = 300 * CLI_SECOND,
};

enum {
    TRACED_CORES = 3,
    TRACED_INSIDE_NS = 500,
    MOST_DEFAULT_CORES = 256
};

static const char summary[] =
    "Runs locks and barriers, as they are compiled, on a simulated machine with coherent\n"
    "caches, and reports the traffic that each acquisition or round causes. With no subject\n"
    "it runs every lock. All of its figures are simulated, not measured.";

static const char epilogue[] =
    "A lock file uses <stdatomic.h> or <plsync/atomic.h>, is compiled with $CC, and defines:\n"
    "  typedef struct { ... } lock_t;                     /* starts as zero bytes */\n"
    "  void lock_acquire(lock_t *lock, unsigned thread);  /* thread < LOCK_THREADS */\n"
    "  void lock_release(lock_t *lock, unsigned thread);\n"
    "\n"
    "Examples:\n"
    "  plsync-sim --lock tas,ttas,ticket,mcs --cores 2,8,64,256\n"
    "  plsync-sim --lock-file mylock.c --cores 8,64 --json\n"
    "  plsync-sim --lock all --barrier all --html scaling.html\n"
    "  plsync-sim --lock ttas --no-backoff --trace\n"
    "  plsync-sim --lock mcs,cna --topology 'package:2 core:2 pu:1' --cores 2,4\n"
    "  plsync-sim --lock mcs --tm all --accounts 64\n"
    "  plsync-sim --tm htm_at_commit --workload pair --trace\n"
    "\n"
    "Exit status: 0 fine, 1 a subject is broken, hangs or crashes, 2 bad usage or input,\n"
    "3 a limit was reached.";

static void parse(int argc, char **argv, sim_options_t *options)
{
    sim_load_t *load = &options->setup.load;
    const cli_range work = {0, 100 * CLI_MILLISECOND, 1};
    const cli_range cost = {0, 1000000, 0};
    const cli_range latency = {1, 1000000, 0};
    const cli_option table[] = {
        {.help = "What to simulate"},
        {"--lock", "NAME[,NAME]", "locks of plsync, or all", .names = &typed.locks},
        {"--barrier", "NAME[,NAME]", "barriers of plsync, or all", .names = &typed.barriers},
        {"--tm", "NAME[,NAME]", "transactional memory: htm_at_write, htm_at_commit, stm or all",
         .names = &typed.transactional},
        {"--lock-file", "FILE", "a lock of your own; may be repeated", .texts = &typed.files},
        {"--cores", "N[,N]", "core counts, up to 1024 (default 2,4,8,...,256)",
         .numbers = &options->cores, .range = {1, SIM_MAX_CORES, 0}},
        {"--threads", "N[,N]", "another name for --cores", .numbers = &options->cores,
         .range = {1, SIM_MAX_CORES, 0}},
        {"-D", "NAME[=VALUE]", "define a macro for the compiler", .texts = &typed.defines},
        {"-I", "DIR", "look for headers here too", .texts = &typed.includes},
        {"--list", NULL, "list the locks and barriers", .flag = &options->list},

        {.help = "The load"},
        {"--workload", "NAME", "sections (the default), bank (the default with --tm) or pair",
         .choice = &typed.workload, .choices = sim_workload_names, .given = &typed.given.workload},
        {"--accounts", "N", "in the bank; the fewer, the more conflicts (default 1024)",
         .number = &typed.accounts, .range = {2, SIM_MAX_ACCOUNTS, 0}},
        {"--attempts", "N", "in hardware, before a transaction takes its lock (default 5)",
         .number = &typed.attempts, .range = {1, 1000, 0}},
        {"--inside", "NS", "work while the lock is held (default 50)", .duration = &typed.inside,
         .range = work, .given = &typed.given.inside},
        {"--outside", "NS", "work between operations (default 50)", .duration = &typed.outside,
         .range = work, .given = &typed.given.outside},
        {"--lines", "N",
         "shared cache lines written under the lock (default 1), or accounts in a transfer (2)",
         .number = &typed.lines, .range = {0, SIM_MAX_LINES, 0}, .given = &typed.given.lines},
        {"--jitter", "PERCENT", "how far work varies at random (default 50)",
         .number = &typed.jitter, .range = {0, 100, 0}, .given = &typed.given.jitter},
        {"--seed", "N", "of the jitter (default 0)", .number = &load->seed,
         .range = {0, INT64_MAX, 0}},
        {"--operations", "N", "to measure (default 100 rounds, or 5000 acquisitions or more)",
         .number = &load->operations, .range = {1, UINT32_MAX, 0}},
        {"--once", NULL, "all cores arrive together, for one operation each", .flag = &load->once},
        {"--no-backoff", NULL, "make every pls_wait() last one spin hint",
         .flag = &load->no_backoff},

        {"--real-time", NULL, "threads have a real-time priority, so pls_wait() soon sleeps",
         .flag = &load->real_time},
        {.help = "The machine"},
        {"--machine", "KIND", "directory (the default) or bus", .choice = &typed.interconnect,
         .choices = sim_interconnect_names, .given = &typed.given.machine},
        {"--sockets", "N", "that the directory machine's cores are spread over (default 4)",
         .number = &typed.sockets, .range = {1, SIM_MAX_SOCKETS, 0}, .given = &typed.given.sockets},
        {"--topology", "TEXT",
         "in place of --sockets, a machine such as 'package:2 l3:4 core:8 pu:2'",
         .text = &typed.topology},
        {"--placement", "POLICY",
         "of threads on it: cores (the default), compact, caches, numa or scatter",
         .choice = &typed.placement, .choices = placement_names, .given = &typed.given.placement},
        {"--latencies", "FILE",
         "take the machine from a core-to-core CSV or a saved plsync-bench run",
         .text = &typed.latencies},
        {"--store-buffer", "N",
         "entries of each core's; 0 makes it wait for each store (default 32)",
         .number = &typed.store_buffer, .range = {0, SIM_MAX_BUFFERED_STORES, 0}},
        {"--overtakes", "N", "nearer requests for a line that may pass a waiting one (default 16)",
         .number = &typed.overtakes, .range = {0, SIM_MAX_CORES, 0}},
        {"--capacity", "N", "lines that a hardware transaction may touch (default 64)",
         .number = &typed.capacity, .range = {2, SIM_MAX_LINES + 1, 0}},
        {"--atomics", "KIND", "instructions (the default) or llsc", .choice = &typed.atomics,
         .choices = sim_atomics_names},
        {"--line-size", "BYTES", "of a cache line (default 64)", .number = &typed.line_size,
         .range = {8, SIM_MAX_LINE_SIZE, 0}},
        {"--smt-ns", "X", "a write reaching another thread of its core (default 10)",
         .real = &typed.latency[SIM_SAME_CORE], .range = cost},
        {"--local-ns", "X", "a transaction within a last-level cache, or on the bus (default 65)",
         .real = &typed.latency[SIM_SAME_CACHE], .range = latency},
        {"--chiplet-ns", "X", "a transaction between such caches in a socket (default 160)",
         .real = &typed.latency[SIM_SAME_SOCKET], .range = latency},
        {"--remote-ns", "X", "a transaction between sockets (default 180)",
         .real = &typed.latency[SIM_SAME_MACHINE], .range = latency},
        {"--occupancy-ns", "X", "between the directory's reads of a shared line (default 12)",
         .real = &typed.occupancy, .range = cost},
        {"--hit-ns", "X", "a cache hit (default 1.5)", .real = &typed.hit, .range = cost},
        {"--atomic-ns", "X", "an RMW or full fence that hits (default 6)", .real = &typed.atomic,
         .range = cost},
        {"--hint-ns", "X", "a spin hint (default 20)", .real = &typed.hint, .range = cost},
        {"--block-ns", "X", "a basic block of code (default 0.3)", .real = &typed.block,
         .range = cost},
        {"--wake-ns", "X", "until a sleeper that is woken runs (default 5000)", .real = &typed.wake,
         .range = cost},

        {"--yield-ns", "X", "a yield that finds no other thread (default 200)",
         .real = &typed.yield, .range = cost},
        {.help = "Output"},
        {"--trace", NULL,
         "show each access, the caches and the bus, for up to 8 cores; implies --once, and "
         "changes the defaults to 3 cores, a bus, 500 ns inside, no lines and no jitter",
         .flag = &options->setup.trace},
        {"--json", NULL, "print JSON", .flag = &options->json},
        {"--html", "FILE", "also write a page with charts", .text = &options->html},
        {"--time-limit", "TIME", "of real time, for all runs together (default 5m)",
         .duration = &typed.time_limit, .range = {1, 1000000 * CLI_SECOND, CLI_SECOND}},
        {"--every-spin", NULL, NULL, .flag = &options->setup.every_spin},
    };

    typed.sockets = sim_default_machine.sockets;
    typed.line_size = sim_default_machine.line_size;
    typed.store_buffer = sim_default_machine.store_buffer;
    typed.overtakes = sim_default_machine.overtakes;
    typed.capacity = sim_default_machine.capacity;
    cli_parse(&(cli_command){"[--lock NAMES] [--barrier NAMES] [--lock-file FILE] [OPTION]...",
                             summary, epilogue, table, .option_count = CLI_COUNT(table)},
              argc, argv);
}

static void add_cores(cli_numbers *cores, uint64_t count)
{
    cores->items = cli_resize(cores->items, cores->count + 1, sizeof *cores->items);
    cores->items[cores->count++] = count;
}

static int compare_numbers(const void *left, const void *right)
{
    uint64_t one = *(const uint64_t *)left;
    uint64_t other = *(const uint64_t *)right;

    return (one > other) - (one < other);
}

/* A machine that the user describes has only `most` CPUs. */
static void choose_cores(cli_numbers *cores, bool trace, uint64_t most)
{
    if (typed.workload == SIM_PAIR && cores->count == 0)
        add_cores(cores, 2);
    if (typed.workload == SIM_PAIR && (cores->count != 1 || cores->items[0] != 2))
        cli_usage_error("--workload pair runs on 2 cores");
    if (cores->count == 0 && trace)
        add_cores(cores, most < TRACED_CORES ? most : TRACED_CORES);
    if (cores->count == 0) {
        uint64_t last = most < MOST_DEFAULT_CORES ? most : MOST_DEFAULT_CORES;
        for (uint64_t count = 2; count < last; count *= 2)
            add_cores(cores, count);
        add_cores(cores, last);
    }
    qsort(cores->items, cores->count, sizeof *cores->items, compare_numbers);
    if (cores->items[cores->count - 1] > most)
        cli_usage_error("--topology has %" PRIu64 " CPUs, and each simulated thread needs its own",
                        most);
    if (trace && cores->items[cores->count - 1] > SIM_MAX_TRACED_CORES)
        cli_usage_error("--trace shows at most %d cores", SIM_MAX_TRACED_CORES);
}

static void use_trace_defaults(void)
{
    if (!typed.given.machine && !typed.given.sockets && !typed.given.placement && !typed.topology &&
        !typed.latencies)
        typed.interconnect = SIM_BUS;
    typed.inside = typed.given.inside ? typed.inside : TRACED_INSIDE_NS;
    typed.lines = typed.given.lines ? typed.lines : 0;
    typed.jitter = typed.given.jitter ? typed.jitter : 0;
}

static void set_time(sim_time_t *time, double typed_ns, double measured_ns)
{
    if (typed_ns >= 0 || measured_ns > 0)
        *time = sim_picoseconds(typed_ns >= 0 ? typed_ns : measured_ns);
}

static sim_machine_t choose_machine(const sim_measured_t *measured)
{
    sim_machine_t machine = sim_default_machine;
    bool on_bus = typed.interconnect == SIM_BUS;

    if (on_bus && ((typed.given.sockets && typed.sockets > 1) || typed.topology ||
                   typed.latencies || typed.given.placement))
        cli_usage_error("a bus has no sockets or other topology; use --machine directory");
    if (typed.given.sockets && (typed.topology || typed.latencies))
        cli_usage_error(
            "--sockets does not go with --topology or --latencies, which say how many there are");
    if ((typed.line_size & (typed.line_size - 1)) != 0)
        cli_usage_error("--line-size must be a power of two, not %" PRIu64, typed.line_size);
    machine.interconnect = (sim_interconnect_t)typed.interconnect;
    machine.atomics = (sim_atomics_t)typed.atomics;
    machine.sockets = on_bus ? 1 : (unsigned)typed.sockets;
    machine.line_size = (unsigned)typed.line_size;
    machine.store_buffer = (unsigned)typed.store_buffer;
    machine.overtakes = (unsigned)typed.overtakes;
    machine.capacity = (unsigned)typed.capacity;
    for (sim_distance_t d = SIM_SAME_CORE; d < SIM_DISTANCES; d++) {
        if (typed.latencies && d > SIM_SAME_CACHE)
            machine.latency[d] = sim_max(machine.latency[d], machine.latency[d - 1]);
        set_time(&machine.latency[d], typed.latency[d], measured->ns[d]);
    }
    set_time(&machine.atomic, typed.atomic, measured->atomic_ns);
    set_time(&machine.hit, typed.hit, 0);
    set_time(&machine.occupancy, typed.occupancy, 0);
    set_time(&machine.hint, typed.hint, 0);
    set_time(&machine.block, typed.block, 0);
    set_time(&machine.wake, typed.wake, 0);
    set_time(&machine.yield, typed.yield, 0);
    /* A loop that took no time would stop the simulated clock. */
    if (machine.hit == 0 || machine.atomic == 0)
        cli_usage_error("--hit-ns and --atomic-ns must be at least 0.001");
    return machine;
}

static void choose_cpus(sim_options_t *options, sim_measured_t measured)
{
    sim_setup_t *setup = &options->setup;
    cli_numbers *cores = &options->cores;
    if (typed.placement == PLACEMENT_NONE)
        cli_usage_error("--placement none needs a scheduler, and none is simulated");
    if (typed.topology) {
        options->topology = cli_printable(typed.topology);
    } else {
        choose_cores(cores, setup->trace, SIM_MAX_CORES);
        unsigned most = (unsigned)cores->items[cores->count - 1];
        if (!typed.latencies)
            measured = (sim_measured_t){
                .counts = {1,
                           (unsigned)((sim_max(most, MOST_DEFAULT_CORES) + typed.sockets - 1) /
                                      typed.sockets),
                           1, (unsigned)typed.sockets}};
        if (!typed.latencies && !typed.given.placement)
            return;
        options->topology = sim_grown_topology(&measured, most);
    }
    setup->machine.topology = options->topology;
    setup->machine.placement = placement_names[typed.placement];
    choose_cores(
        cores, setup->trace,
        sim_lay_out(&setup->machine, options->topology, (enum placement_policy)typed.placement));
}

static void choose_load(sim_load_t *load)
{
    if (load->once && (load->operations != 0 || typed.given.outside))
        cli_usage_error("--once and --trace run one operation on each core, so --operations and "
                        "--outside do not apply");
    load->inside = typed.inside * SIM_NANOSECOND;
    load->outside = load->once ? 0 : typed.outside * SIM_NANOSECOND;
    load->jitter = (unsigned)typed.jitter;
    load->workload = (sim_workload_t)typed.workload;
    load->lines = (unsigned)(load->workload == SIM_SECTIONS || typed.given.lines ? typed.lines : 2);
    load->accounts = load->workload == SIM_SECTIONS ? 0
                     : load->workload == SIM_PAIR   ? 2
                                                    : (unsigned)typed.accounts;
    load->attempts = (unsigned)typed.attempts;
    if (load->workload != SIM_SECTIONS && load->lines > load->accounts)
        cli_usage_error("a transfer cannot take %u accounts of %u", load->lines, load->accounts);
    for (size_t i = 0; i < typed.defines.count; i++)
        load->spin_only |=
            strcspn(typed.defines.items[i], "=") == strlen("PLS_SPIN_ONLY") &&
            strncmp(typed.defines.items[i], "PLS_SPIN_ONLY", strlen("PLS_SPIN_ONLY")) == 0;
}

static void choose_subjects(sim_options_t *options)
{
    if (typed.workload == SIM_SECTIONS ? typed.transactional.count != 0 : typed.barriers.count != 0)
        cli_usage_error("--tm goes with --workload bank or pair, and --barrier with neither");
    if (typed.workload != SIM_SECTIONS)
        cli_strings_add(&options->compiler_flags,
                        typed.workload == SIM_BANK ? "-DSIM_BANK" : "-DSIM_PAIR");
    if (typed.locks.count + typed.barriers.count + typed.files.count + typed.transactional.count ==
        0) {
        if (options->setup.trace)
            cli_usage_error("--trace needs a --lock, --barrier, --tm or --lock-file");
        cli_strings_add(&typed.locks, "all");
    }
    /* Files come first, so that one that does not compile is refused at once. */
    for (size_t i = 0; i < typed.files.count; i++) {
        sim_subjects_add_file(&options->subjects, typed.files.items[i]);
        cli_output_check_distinct("--html", options->html, typed.files.items[i]);
    }
    sim_subjects_add_named(&options->subjects, CATALOG_LOCK, &typed.locks);
    sim_subjects_add_named(&options->subjects, CATALOG_BARRIER, &typed.barriers);
    sim_subjects_add_transactional(&options->subjects, &typed.transactional);
    cli_compile_add_user_flags(&options->compiler_flags, &typed.defines, &typed.includes);
}

void sim_parse_options(int argc, char **argv, sim_options_t *options)
{
    sim_setup_t *setup = &options->setup;

    parse(argc, argv, options);
    if (setup->trace)
        use_trace_defaults();
    if (!typed.given.workload && typed.transactional.count != 0)
        typed.workload = SIM_BANK;
    setup->load.once |= setup->trace || typed.workload == SIM_PAIR;
    sim_measured_t measured =
        typed.latencies ? sim_read_latencies(typed.latencies) : (sim_measured_t){0};
    setup->machine = choose_machine(&measured);
    choose_load(&setup->load);
    choose_cpus(options, measured);
    cli_output_check("--html", options->html);
    if (options->json && options->html != NULL && cli_output_is_stdout(options->html))
        cli_usage_error("--json and --html - would both write to standard output");
    choose_subjects(options);
    setup->stop_at = cli_now_ns() + typed.time_limit;
}

void sim_options_free(sim_options_t *options)
{
    sim_subjects_free(&options->subjects);
    cli_strings_free(&options->compiler_flags);
    free(options->cores.items);
    free(options->topology);
    free(options->setup.machine.cpus);
}
