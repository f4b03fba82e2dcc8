#include "saved.h"

#include "fields.h"
#include "run.h"
#include "schema.h"
#include "tour.h"

#include <stdlib.h>
#include <string.h>

#define SIZE_LIMIT (64 * CLI_MEBIBYTE)
/* An empty object takes three bytes in a file and some hundreds in memory. */
#define MOST_CONTAINERS 1000000

static size_t count_containers(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '{' || *text == '[';
    return count;
}

static json_t *parse(const char *text, const char *path)
{
    char first = text[strspn(text, " \t\n")];
    if (first == '\0')
        schema_refuse(path, "it is empty");
    if (first != '{' && first != '[')
        schema_refuse(path, "it is not JSON; plsync-bench writes a run with --save or --json");
    if (count_containers(text) > MOST_CONTAINERS)
        schema_refuse(path, "it has more than the limit of %d objects and lists", MOST_CONTAINERS);
    json_error_t error;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (document)
        return document;
    if (json_error_code(&error) == json_error_invalid_utf8)
        schema_refuse(path, "line %d is not UTF-8; save the file as UTF-8", error.line);
    bool cut_short = json_error_code(&error) == json_error_premature_end_of_input;
    schema_refuse(path, "%s at line %d, column %d: %s",
                  cut_short ? "it is cut short" : "its JSON is damaged", error.line, error.column,
                  error.text);
}

json_t *saved_read(const char *path)
{
    char *text = cli_read_text(path, SIZE_LIMIT);
    json_t *document = parse(text, path);
    free(text);
    bench_run run = run_open(document, path);
    run_close(&run);
    return document;
}

static void require_present(const json_t *results, const char *key, const char *what,
                            const cli_strings *wanted)
{
    if (!wanted || wanted->count == 0)
        return;
    cli_strings present = {0};
    json_t *seen = json_object();
    for (size_t i = 0; i < json_array_size(results); i++) {
        const char *name = field_text(json_array_get(results, i), key, "");
        if (!json_object_get(seen, name))
            cli_strings_add(&present, name);
        json_object_set_new(seen, name, json_true());
    }
    for (size_t i = 0; i < wanted->count; i++)
        cli_lookup(what, wanted->items[i], &present);
    json_decref(seen);
    cli_strings_free(&present);
}

static bool admits_text(const cli_strings *wanted, const char *text)
{
    return !wanted || wanted->count == 0 || cli_strings_contain(wanted, text);
}

static bool admits_number(const cli_numbers *wanted, double number)
{
    for (size_t i = 0; wanted && i < wanted->count; i++)
        if ((double)wanted->items[i] == number)
            return true;
    return !wanted || wanted->count == 0;
}

void saved_filter(json_t *document, const report_filter *filter)
{
    const json_t *results = json_object_get(document, "results");
    require_present(results, "name", "contender of the saved run", filter->names);
    require_present(results, "workload", "workload of the saved run", filter->workloads);
    json_t *kept = json_array();
    for (size_t i = 0; i < json_array_size(results); i++) {
        json_t *result = json_array_get(results, i);
        if (admits_text(filter->names, field_text(result, "name", "")) &&
            admits_text(filter->workloads, field_text(result, "workload", "")) &&
            admits_number(filter->threads, field_number(result, "threads")))
            json_array_append(kept, result);
    }
    if (json_array_size(kept) == 0 && json_array_size(results) > 0)
        cli_die(CLI_EXIT_USAGE,
                "the saved run has no result with those names, workloads and thread counts");
    if (json_array_size(kept) < json_array_size(results) && tour_is_whole(document)) {
        if (!json_is_object(json_object_get(document, "settings")))
            json_object_set_new(document, "settings", json_object());
        json_object_set_new(json_object_get(document, "settings"), "tour", json_false());
    }
    json_object_set_new(document, "results", kept);
}
