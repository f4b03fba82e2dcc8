#include "schema.h"

#include "fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LARGEST_AMOUNT 1e30
#define LARGEST_COUNT 1000000000

const char *const schema_origins[] = {"plsync", "peer", "user", "variant", NULL};
const char *const schema_statuses[] = {"ok",   "collapsed", "skipped", "broken",
                                       "hung", "crashed",   NULL};

typedef enum {
    TEXT,
    NAME,
    BOOLEAN,
    AMOUNT,
    INDEX,
    COUNT,
    SCALAR,
    OBJECT, /* With the known `fields`. */
    MAP,    /* An object whose every value is an `item`. */
    LIST
} value_type;

static const char *const type_names[] = {
    [TEXT] = "a string",
    [NAME] = "a string that is not empty",
    [BOOLEAN] = "true or false",
    [AMOUNT] = "a number from 0 to 1e30",
    [INDEX] = "a whole number from 0 to 1000000000",
    [COUNT] = "a whole number from 1 to 1000000000",
    [SCALAR] = "a string, a number or a boolean",
    [OBJECT] = "an object",
    [MAP] = "an object",
    [LIST] = "a list",
};

typedef struct rule {
    const char *key;
    value_type type;
    bool required;
    const struct rule *fields; /* Ends with a null key. */
    const struct rule *item;
    const char *const *choices;
    size_t most; /* Items of a list or map; 0 for MOST_ITEMS. */
} rule;

enum {
    MOST_ITEMS = 100000,
    MOST_NAMES = 256
};

static const rule a_text = {.type = TEXT, .required = true};
static const rule an_amount = {.type = AMOUNT, .required = true};
static const rule an_index = {.type = INDEX, .required = true};
static const rule a_scalar = {.type = SCALAR};
static const rule a_figure = {.type = AMOUNT};

static const rule cache_fields[] = {{"name", .type = TEXT}, {"bytes", .type = AMOUNT}, {0}};

static const rule cpu_fields[] = {
    {"cpu", INDEX, .required = true}, {"core", .type = INDEX},   {"cache", .type = INDEX},
    {"numa_node", .type = INDEX},     {"socket", .type = INDEX}, {0},
};

static const rule machine_fields[] = {
    {"cpu", .type = TEXT},
    {"architecture", .type = TEXT},
    {"os", .type = TEXT},
    {"cpus", .type = COUNT},
    {"cores", .type = INDEX},
    {"sockets", .type = INDEX},
    {"numa_nodes", .type = INDEX},
    {"cpu_quota", .type = AMOUNT},
    {"caches", LIST, .item = &(const rule){NULL, OBJECT, true, .fields = cache_fields}},
    {"topology", LIST, .item = &(const rule){NULL, OBJECT, true, .fields = cpu_fields}},
    {0},
};

static const rule matrix_fields[] = {
    {"cpus", LIST, true, .item = &an_index},
    {"ns", LIST, true, .item = &(const rule){NULL, LIST, true, .item = &a_figure}},
    {0},
};

static const rule limits_fields[] = {
    {"atomic_ns", .type = AMOUNT},
    {"handoff_ns", .type = AMOUNT},
    {"handoff_matrix", OBJECT, .fields = matrix_fields},
    {0},
};

static const rule latency_fields[] = {
    {"p50", .type = AMOUNT},
    {"p99", .type = AMOUNT},
    {"p999", .type = AMOUNT},
    {"max", .type = AMOUNT},
    {0},
};

static const rule result_fields[] = {
    {"name", NAME, .required = true},
    {"kind", .type = TEXT},
    {"origin", TEXT, .choices = schema_origins},
    {"library", .type = TEXT},
    {"matches", LIST, .item = &a_text, .most = MOST_NAMES},
    {"fifo", .type = BOOLEAN},
    {"bytes", .type = AMOUNT},
    {"workload", NAME, .required = true},
    {"parameters", MAP, .item = &a_scalar, .most = MOST_NAMES},
    {"threads", COUNT, .required = true},
    {"status", TEXT, true, .choices = schema_statuses},
    {"detail", .type = TEXT},
    {"ops_per_second", .type = AMOUNT},
    {"ops_per_second_low", .type = AMOUNT},
    {"ops_per_second_high", .type = AMOUNT},
    {"samples", LIST, .item = &an_amount},
    {"lost_cpu_samples", LIST, .item = &a_figure},
    {"handoff_samples_ns", LIST, .item = &a_figure},
    {"latency_ns", OBJECT, .fields = latency_fields},
    {"per_thread_ops", LIST, .item = &an_amount},
    {"jain_index", .type = AMOUNT},
    {"cpu_ns_per_op", .type = AMOUNT},
    {"cpus_busy", .type = AMOUNT},
    {"context_switches_per_op", .type = AMOUNT},
    {"cache_misses_per_op", .type = AMOUNT},
    {"figures", MAP, .item = &a_figure, .most = MOST_NAMES},
    {0},
};

static const rule document_fields[] = {
    {"plsync_version", .type = TEXT},
    {"date", .type = TEXT},
    {"command", .type = TEXT},
    {"elapsed_seconds", .type = AMOUNT},
    {"interrupted", .type = BOOLEAN},
    {"machine", OBJECT, .fields = machine_fields},
    {"compiler", .type = TEXT},
    {"backend", .type = TEXT},
    {"settings", MAP, .most = MOST_NAMES},
    {"warnings", LIST, .item = &a_text},
    {"limits", OBJECT, .fields = limits_fields},
    {"workloads", MAP, .item = &a_text},
    {"results", LIST, true, .item = &(const rule){NULL, OBJECT, true, .fields = result_fields}},
    {0},
};

/* Where a value is: a field of its parent, or, with a null key, an item. */
typedef struct place {
    const struct place *parent;
    const char *key;
    size_t index;
} place;

void schema_refuse(const char *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *cause = cli_vformat(format, arguments);
    va_end(arguments);
    cli_die(CLI_EXIT_USAGE, "cannot use '%s': %s", source, cause);
}

/* "results[3].threads" */
static char *path_of(const place *at)
{
    if (!at->parent)
        return cli_format("%s", at->key);
    char *parent = path_of(at->parent);
    char *path = at->key ? cli_format("%s.%.80s", parent, at->key)
                         : cli_format("%s[%zu]", parent, at->index);
    free(parent);
    return path;
}

/* Some tools write 2 as 2.0 when they save JSON again. */
static bool is_whole(const json_t *value, double least)
{
    double number = field_value(value);
    return number >= least && number <= LARGEST_COUNT && number == floor(number);
}

static bool has_type(const json_t *value, value_type type)
{
    switch (type) {
    case TEXT:
        return json_is_string(value);
    case NAME:
        return json_string_length(value) > 0;
    case BOOLEAN:
        return json_is_boolean(value);
    case AMOUNT:
        return field_value(value) >= 0 && field_value(value) <= LARGEST_AMOUNT;
    case INDEX:
        return is_whole(value, 0);
    case COUNT:
        return is_whole(value, 1);
    case SCALAR:
        return !json_is_object(value) && !json_is_array(value);
    case OBJECT:
    case MAP:
        return json_is_object(value);
    case LIST:
        return json_is_array(value);
    }
    return false;
}

static void check_choice(const char *text, const char *const *choices, const place *at,
                         const char *source)
{
    for (size_t i = 0; choices[i]; i++)
        if (strcmp(text, choices[i]) == 0)
            return;
    cli_strings accepted = {0};
    for (size_t i = 0; choices[i]; i++)
        cli_strings_add(&accepted, choices[i]);
    schema_refuse(source, "%s is '%.80s', not %s", path_of(at), text,
                  cli_strings_join(&accepted, ", ", " or "));
}

static void check(const json_t *value, const rule *expected, const place *at, const char *source);

static void check_fields(const json_t *object, const rule *fields, const place *at,
                         const char *source)
{
    for (; fields->key; fields++) {
        const char *key = NULL;
        const json_t *value = NULL;
        FIELD_FOREACH(object, key, value) {
            if (strcasecmp(key, fields->key) == 0 && strcmp(key, fields->key) != 0)
                schema_refuse(source, "%s should be spelled %s", path_of(&(place){at, key, 0}),
                              fields->key);
        }
        check(json_object_get(object, fields->key), fields, &(place){at, fields->key, 0}, source);
    }
}

static void check_items(const json_t *items, const rule *expected, const place *at,
                        const char *source)
{
    size_t most = expected->most ? expected->most : MOST_ITEMS;
    if (json_array_size(items) > most || json_object_size(items) > most)
        schema_refuse(source, "%s has more than the limit of %zu items", path_of(at), most);
    if (!expected->item)
        return;
    for (size_t i = 0; i < json_array_size(items); i++)
        check(json_array_get(items, i), expected->item, &(place){at, NULL, i}, source);
    const char *key = NULL;
    const json_t *value = NULL;
    FIELD_FOREACH(items, key, value) {
        check(value, expected->item, &(place){at, key, 0}, source);
    }
}

static void check(const json_t *value, const rule *expected, const place *at, const char *source)
{
    if (!expected->required && (!value || json_is_null(value)))
        return;
    if (!value)
        schema_refuse(source, "%s is missing", path_of(at));
    if (!has_type(value, expected->type))
        schema_refuse(source, "%s should be %s, not %.60s", path_of(at), type_names[expected->type],
                      json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(9)));
    if (expected->choices)
        check_choice(json_string_value(value), expected->choices, at, source);
    if (expected->fields)
        check_fields(value, expected->fields, at, source);
    if (expected->type == LIST || expected->type == MAP)
        check_items(value, expected, at, source);
}

static void check_identity(const json_t *document, const char *source)
{
    const char *format = field_text(document, "format", NULL);
    if (!format)
        schema_refuse(source, "it is JSON, but not a run saved by plsync-bench: it has no "
                              "\"format\": \"" REPORT_FORMAT "\"");
    if (strcmp(format, REPORT_FORMAT) != 0)
        schema_refuse(source, "it is not a run saved by plsync-bench: its format is '%.80s'",
                      format);
    const json_t *version = json_object_get(document, "format_version");
    check(version, &(rule){NULL, COUNT, .required = true}, &(place){.key = "format_version"},
          source);
    if (field_value(version) > REPORT_FORMAT_VERSION)
        schema_refuse(source,
                      "it has format version %.0f, and this release (%s) reads "
                      "up to version %d; open it with a newer plsync",
                      field_value(version), cli_version(), REPORT_FORMAT_VERSION);
}

static void check_throughput(const json_t *result, size_t index, const char *source)
{
    double rate = field_number(result, "ops_per_second");
    if (strcmp(field_text(result, "status", ""), "ok") == 0 && !(rate >= 0))
        schema_refuse(source, "results[%zu] has the status 'ok' but no ops_per_second", index);
}

static void check_matrix(const json_t *matrix, const char *source)
{
    size_t size = json_array_size(json_object_get(matrix, "cpus"));
    const json_t *rows = json_object_get(matrix, "ns");
    bool square = json_array_size(rows) == size;
    for (size_t i = 0; square && i < size; i++)
        square = json_array_size(json_array_get(rows, i)) == size;
    if (!square)
        schema_refuse(source,
                      "limits.handoff_matrix.ns should have %zu rows of %zu, one for each CPU",
                      size, size);
}

void schema_check(const json_t *document, const char *source)
{
    check_identity(document, source);
    check_fields(document, document_fields, NULL, source);
    const json_t *results = json_object_get(document, "results");
    for (size_t i = 0; i < json_array_size(results); i++)
        check_throughput(json_array_get(results, i), i, source);
    check_matrix(json_object_get(json_object_get(document, "limits"), "handoff_matrix"), source);
}
