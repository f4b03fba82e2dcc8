#include "sim/options.h"

#include "simulator/program/marks.h"

#include <inttypes.h>
#include <stdlib.h>

/* The options as they are typed. docs/simulator.md gives each default's source. */
static struct {
    cli_strings locks, barriers, files, defines, includes;
    int interconnect, atomics;
    uint64_t sockets, line_size;
    double hit, atomic, local, remote, occupancy, hint, block, wake;
    uint64_t inside, outside, jitter, lines, time_limit;
    struct {
        bool machine, sockets, inside, outside, jitter, lines;
    } given;
} typed = {
    .sockets = 4,
    .line_size = 64,
    .hit = 1.5,
    .atomic = 6,
    .local = 47,
    .remote = 134,
    .occupancy = 10,
    .hint = 20,
    .block = 0.3,
    .wake = 5000,
    .inside = 50,
    .outside = 50,
    .jitter = 50,
    .lines = 1,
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
        {"--lock-file", "FILE", "a lock of your own; may be repeated", .texts = &typed.files},
        {"--cores", "N[,N]", "core counts, up to 1024 (default 2,4,8,...,256)",
         .numbers = &options->cores, .range = {1, SIM_MAX_CORES, 0}},
        {"--threads", "N[,N]", "another name for --cores", .numbers = &options->cores,
         .range = {1, SIM_MAX_CORES, 0}},
        {"-D", "NAME[=VALUE]", "define a macro for the compiler", .texts = &typed.defines},
        {"-I", "DIR", "look for headers here too", .texts = &typed.includes},
        {"--list", NULL, "list the locks and barriers", .flag = &options->list},

        {.help = "The load"},
        {"--inside", "NS", "work while the lock is held (default 50)", .duration = &typed.inside,
         .range = work, .given = &typed.given.inside},
        {"--outside", "NS", "work between operations (default 50)", .duration = &typed.outside,
         .range = work, .given = &typed.given.outside},
        {"--lines", "N", "shared cache lines written under the lock (default 1)",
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

        {.help = "The machine"},
        {"--machine", "KIND", "directory (the default) or bus", .choice = &typed.interconnect,
         .choices = sim_interconnect_names, .given = &typed.given.machine},
        {"--sockets", "N", "that the directory machine's cores are spread over (default 4)",
         .number = &typed.sockets, .range = {1, SIM_MAX_SOCKETS, 0}, .given = &typed.given.sockets},
        {"--atomics", "KIND", "instructions (the default) or llsc", .choice = &typed.atomics,
         .choices = sim_atomics_names},
        {"--line-size", "BYTES", "of a cache line (default 64)", .number = &typed.line_size,
         .range = {8, SIM_MAX_LINE_SIZE, 0}},
        {"--local-ns", "X", "a transaction within a socket, or on the bus (default 47)",
         .real = &typed.local, .range = latency},
        {"--remote-ns", "X", "a transaction between sockets (default 134)", .real = &typed.remote,
         .range = latency},
        {"--occupancy-ns", "X", "between the directory's reads of a shared line (default 10)",
         .real = &typed.occupancy, .range = cost},
        {"--hit-ns", "X", "a cache hit (default 1.5)", .real = &typed.hit, .range = cost},
        {"--atomic-ns", "X", "an RMW or full fence that hits (default 6)", .real = &typed.atomic,
         .range = cost},
        {"--hint-ns", "X", "a spin hint (default 20)", .real = &typed.hint, .range = cost},
        {"--block-ns", "X", "a basic block of code (default 0.3)", .real = &typed.block,
         .range = cost},
        {"--wake-ns", "X", "until a sleeper that is woken runs (default 5000)", .real = &typed.wake,
         .range = cost},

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

static void choose_cores(cli_numbers *cores, bool trace)
{
    if (cores->count == 0 && trace)
        add_cores(cores, TRACED_CORES);
    if (cores->count == 0)
        for (uint64_t count = 2; count <= MOST_DEFAULT_CORES; count *= 2)
            add_cores(cores, count);
    qsort(cores->items, cores->count, sizeof *cores->items, compare_numbers);
    if (trace && cores->items[cores->count - 1] > SIM_MAX_TRACED_CORES)
        cli_usage_error("--trace shows at most %d cores", SIM_MAX_TRACED_CORES);
}

static void use_trace_defaults(void)
{
    if (!typed.given.machine && !typed.given.sockets)
        typed.interconnect = SIM_BUS;
    typed.inside = typed.given.inside ? typed.inside : TRACED_INSIDE_NS;
    typed.lines = typed.given.lines ? typed.lines : 0;
    typed.jitter = typed.given.jitter ? typed.jitter : 0;
}

static sim_machine_t choose_machine(void)
{
    bool on_bus = typed.interconnect == SIM_BUS;

    if (on_bus && typed.given.sockets && typed.sockets > 1)
        cli_usage_error("a bus has no sockets; use --machine directory");
    if ((typed.line_size & (typed.line_size - 1)) != 0)
        cli_usage_error("--line-size must be a power of two, not %" PRIu64, typed.line_size);
    /* A loop that took no time would stop the simulated clock. */
    if (sim_picoseconds(typed.hit) == 0 || sim_picoseconds(typed.atomic) == 0)
        cli_usage_error("--hit-ns and --atomic-ns must be at least 0.001");
    return (sim_machine_t){
        .interconnect = (sim_interconnect_t)typed.interconnect,
        .atomics = (sim_atomics_t)typed.atomics,
        .sockets = on_bus ? 1 : (unsigned)typed.sockets,
        .line_size = (unsigned)typed.line_size,
        .hit = sim_picoseconds(typed.hit),
        .atomic = sim_picoseconds(typed.atomic),
        .local = sim_picoseconds(typed.local),
        .remote = sim_picoseconds(typed.remote),
        .occupancy = sim_picoseconds(typed.occupancy),
        .hint = sim_picoseconds(typed.hint),
        .block = sim_picoseconds(typed.block),
        .wake = sim_picoseconds(typed.wake),
    };
}

static void choose_load(sim_load_t *load)
{
    if (load->once && (load->operations != 0 || typed.given.outside))
        cli_usage_error("--once and --trace run one operation on each core, so --operations and "
                        "--outside do not apply");
    load->inside = typed.inside * SIM_NANOSECOND;
    load->outside = load->once ? 0 : typed.outside * SIM_NANOSECOND;
    load->jitter = (unsigned)typed.jitter;
    load->lines = (unsigned)typed.lines;
}

static void choose_subjects(sim_options_t *options)
{
    if (typed.locks.count + typed.barriers.count + typed.files.count == 0) {
        if (options->setup.trace)
            cli_usage_error("--trace needs a --lock, --barrier or --lock-file");
        cli_strings_add(&typed.locks, "all");
    }
    /* Files come first, so that one that does not compile is refused at once. */
    for (size_t i = 0; i < typed.files.count; i++) {
        sim_subjects_add_file(&options->subjects, typed.files.items[i]);
        cli_output_check_distinct("--html", options->html, typed.files.items[i]);
    }
    sim_subjects_add_named(&options->subjects, CATALOG_LOCK, &typed.locks);
    sim_subjects_add_named(&options->subjects, CATALOG_BARRIER, &typed.barriers);
    for (size_t i = 0; i < typed.defines.count; i++)
        cli_strings_addf(&options->compiler_flags, "-D%s", typed.defines.items[i]);
    for (size_t i = 0; i < typed.includes.count; i++)
        cli_strings_addf(&options->compiler_flags, "-I%s", typed.includes.items[i]);
}

void sim_parse_options(int argc, char **argv, sim_options_t *options)
{
    sim_setup_t *setup = &options->setup;

    parse(argc, argv, options);
    if (setup->trace)
        use_trace_defaults();
    setup->load.once |= setup->trace;
    setup->machine = choose_machine();
    choose_load(&setup->load);
    choose_cores(&options->cores, setup->trace);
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
}
