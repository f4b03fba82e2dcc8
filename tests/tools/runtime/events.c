/*
 * The simplest client of the model runtime. It runs the threads in turn, one event each, under
 * sequential consistency, and prints every event as a line of JSON.
 */
#include "runtime/model.h"
#include "support/cli.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_THREADS = 8,
    NAME_SIZE = 128
};

static const char *const kinds[] = {
    [MODEL_PLAIN_READ] = "read",
    [MODEL_PLAIN_WRITE] = "write",
    [MODEL_LOAD] = "load",
    [MODEL_STORE] = "store",
    [MODEL_RMW] = "rmw",
    [MODEL_CAS] = "cas",
    [MODEL_FENCE] = "fence",
    [MODEL_CREATE] = "create",
    [MODEL_JOIN] = "join",
    [MODEL_MALLOC] = "malloc",
    [MODEL_FREE] = "free",
    [MODEL_WAIT_START] = "wait-start",
    [MODEL_WAIT] = "wait",
    [MODEL_PAUSE] = "pause",
    [MODEL_SLEEP] = "sleep",
    [MODEL_WAKE] = "wake",
    [MODEL_HEAVY_FENCE] = "heavy-fence",
    [MODEL_LIGHT_FENCE] = "light-fence",
    [MODEL_SOCKET] = "socket",
    [MODEL_MARK] = "mark",
    [MODEL_EXIT] = "exit",
    [MODEL_EXIT_PROGRAM] = "exit-program",
    [MODEL_ASSUMED] = "assumed",
    [MODEL_MISUSE] = "misuse",
    [MODEL_ASSERTION] = "assertion",
    [MODEL_CRASH] = "crash",
    [MODEL_STUCK] = "stuck",
    [MODEL_LIMIT] = "limit",
    [MODEL_UNSUPPORTED] = "unsupported",
};

static uint64_t replays = 1;
static uint64_t max_events = 2000;
static bool quiet;

static const model_event_t *pending[MAX_THREADS];
static unsigned thread_count;
static bool failed_weakly;

static json_t *hexadecimal(uint64_t number)
{
    return json_sprintf("%" PRIx64, number);
}

static void print(uint64_t replay, unsigned thread, const model_event_t *event)
{
    bool has_object =
        event->kind <= MODEL_CAS || event->kind == MODEL_MALLOC || event->kind == MODEL_FREE;
    char name[NAME_SIZE] = "";
    model_place_t place;

    if (has_object)
        (void)model_name(event->address, event->size, name, sizeof name);
    (void)model_backtrace(thread, &place, 1);
    json_t *line = json_pack(
        "{sI si ss ss so sI si si si sb so sI sI ss si ss ss so sb}", "replay", (json_int_t)replay,
        "thread", thread, "kind", kinds[event->kind], "name", name, "address",
        hexadecimal(has_object ? event->address : 0), "size", (json_int_t)event->size, "order",
        event->order, "failure_order", event->failure_order, "label", event->label, "weak",
        event->weak, "fingerprint", hexadecimal(model_fingerprint(thread)), "value",
        (json_int_t)event->value, "blocks", (json_int_t)event->blocks, "file", place.file, "line",
        place.line, "function", place.function, "inner_function", model_place(event->pc).function,
        "message", cli_json_string(event->message), "dead",
        has_object && model_is_dead_stack(event->address));
    (void)json_dumpf(line, stdout, JSON_COMPACT);
    (void)putchar('\n');
    json_decref(line);
}

static const model_event_t *perform_atomic(unsigned thread, const model_event_t *event)
{
    uint64_t old = model_peek(event->address, event->size);

    /* Every other weak compare-and-swap that could succeed fails. */
    if (event->kind == MODEL_CAS && event->weak && old == event->expected) {
        failed_weakly = !failed_weakly;
        if (failed_weakly)
            return model_resume_spuriously(thread);
    }
    if (event->kind != MODEL_LOAD && (event->kind != MODEL_CAS || old == event->expected))
        model_poke(event->address, event->size, model_written_value(event, old));
    return model_resume(thread, old);
}

static void perform(unsigned thread)
{
    const model_event_t *event = pending[thread];

    if (event->kind >= MODEL_LOAD && event->kind <= MODEL_CAS) {
        pending[thread] = perform_atomic(thread, event);
    } else if (event->kind == MODEL_CREATE) {
        unsigned child = thread_count;
        pending[thread] = model_resume(thread, child);
        if (child < MAX_THREADS)
            pending[thread_count++] = model_resume(child, 0);
    } else {
        pending[thread] = model_resume(thread, 0);
    }
}

/* Odd replays take the threads in the opposite order. */
static void run(uint64_t replay)
{
    bool ended[MAX_THREADS] = {false};
    bool moved = true;

    model_reset();
    failed_weakly = false;
    thread_count = 1;
    pending[0] = model_resume(0, 0);
    for (uint64_t events = 0; moved && events < max_events;) {
        moved = false;
        for (unsigned i = 0, count = thread_count; i < count; i++) {
            unsigned thread = replay % 2 == 0 ? i : count - 1 - i;
            const model_event_t *event = pending[thread];
            if (ended[thread] || (event->kind == MODEL_JOIN && !ended[event->value]))
                continue;
            if (!quiet)
                print(replay, thread, event);
            ended[thread] = event->kind >= MODEL_EXIT;
            perform(thread);
            moved = true;
            events++;
        }
    }
}

int main(int argc, char **argv)
{
    model_config_t config = {.max_threads = MAX_THREADS, .stuck_seconds = 0.1};
    cli_strings sources = {0};
    cli_strings flags = {0};
    uint64_t optimize = 0;
    char *error = NULL;
    const cli_option options[] = {
        {"--flag", "FLAG", "for the compiler", .texts = &flags},
        {"-O", "N", "optimization", .number = &optimize, .range = {0, 3, 0}},
        {"--replays", "N", "runs", .number = &replays, .range = {1, UINT32_MAX, 0}},
        {"--events", "N", "in one run", .number = &max_events, .range = {1, UINT32_MAX, 0}},
        {"--timing", NULL, "report pauses and blocks", .flag = &config.timing},
        {"--quiet", NULL, "print nothing, for timing the runtime", .flag = &quiet},
    };

    cli_begin("model-events");
    cli_parse(&(cli_command){"FILE...", "", "", options, CLI_COUNT(options), .operands = &sources},
              argc, argv);
    if (sources.count == 0)
        cli_usage_error("name a file");
    config.sources = (const char *const *)sources.items;
    config.flags = (const char *const *)flags.items;
    config.optimize = (unsigned)optimize;
    if (!model_open(&config, &error))
        cli_die(CLI_EXIT_USAGE, "%s", error);
    for (uint64_t replay = 0; replay < replays; replay++)
        run(replay);
    model_close();
    cli_strings_free(&sources);
    cli_strings_free(&flags);
    return cli_finish(CLI_EXIT_OK);
}
