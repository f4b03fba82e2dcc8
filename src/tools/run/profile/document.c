#include "run/profile/document.h"

#include <stdlib.h>
#include <string.h>

#define LARGEST_FILE (512 * CLI_MEBIBYTE)

const char *profile_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double profile_number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

typedef struct {
    json_t *item;
    double value;
    size_t index;
} ranked_t;

static int descending(const void *one, const void *other)
{
    const ranked_t *a = one, *b = other;
    return a->value != b->value ? (a->value < b->value ? 1 : -1)
                                : (a->index > b->index) - (a->index < b->index);
}

void profile_sort(json_t *array, const char *key)
{
    size_t count = json_array_size(array);
    ranked_t *ranks = cli_alloc(count + 1, sizeof *ranks);
    for (size_t i = 0; i < count; i++) {
        json_t *item = json_incref(json_array_get(array, i));
        ranks[i] = (ranked_t){item, profile_number(item, key), i};
    }
    qsort(ranks, count, sizeof *ranks, descending);
    for (size_t i = 0; i < count; i++)
        json_array_set_new(array, i, ranks[i].item);
    free(ranks);
}

/* A field that a saved profile must have. Further fields are kept, and otherwise ignored. */
typedef struct field {
    const char *key;
    enum {
        TEXT,
        COUNT,
        LIST
    } type;
    const struct field *items;
} field_t;

static const field_t frame_fields[] = {{"function", TEXT, NULL}, {0}};
static const field_t stack_fields[] = {
    {"wait_ns", COUNT, NULL}, {"stack", LIST, frame_fields}, {0}};
static const field_t lock_fields[] = {{"name", TEXT, NULL},
                                      {"kind", TEXT, NULL},
                                      {"acquisitions", COUNT, NULL},
                                      {"contended", COUNT, NULL},
                                      {"wait_ns", COUNT, NULL},
                                      {"hold_ns", COUNT, NULL},
                                      {"waiters", LIST, stack_fields},
                                      {"holders", LIST, stack_fields},
                                      {0}};
static const field_t idle_fields[] = {{"name", TEXT, NULL},
                                      {"kind", TEXT, NULL},
                                      {"wait_ns", COUNT, NULL},
                                      {"waiters", LIST, stack_fields},
                                      {0}};
static const field_t step_fields[] = {{"held", TEXT, NULL},
                                      {"wanted", TEXT, NULL},
                                      {"held_stack", LIST, frame_fields},
                                      {"wanted_stack", LIST, frame_fields},
                                      {0}};
static const field_t cycle_fields[] = {{"steps", LIST, step_fields}, {0}};
static const field_t profile_fields[] = {{"elapsed_ns", COUNT, NULL},
                                         {"locks", LIST, lock_fields},
                                         {"idle", LIST, idle_fields},
                                         {"cycles", LIST, cycle_fields},
                                         {0}};

static void check(const char *path, const char *where, const json_t *object, const field_t *fields)
{
    static const char *const types[] = {"text", "a whole number, 0 or more", "a list"};
    for (const field_t *field = fields; field->key; field++) {
        const json_t *value = json_object_get(object, field->key);
        if (!(field->type == TEXT    ? json_is_string(value)
              : field->type == COUNT ? json_is_integer(value) && json_integer_value(value) >= 0
                                     : json_is_array(value)))
            cli_die(CLI_EXIT_USAGE, "%s: %s%s must be %s", path, where, field->key,
                    types[field->type]);
        for (size_t i = 0; i < json_array_size(value); i++) {
            char *inner = cli_format("%s%s[%zu].", where, field->key, i);
            check(path, inner, json_array_get(value, i), field->items);
            free(inner);
        }
    }
}

json_t *profile_load(const char *path)
{
    char *text = cli_read_text(path, LARGEST_FILE);
    json_error_t error;
    json_t *profile = json_loads(text, 0, &error);
    free(text);
    if (!profile)
        cli_die(CLI_EXIT_USAGE, "%s:%d: not JSON: %s", path, error.line, error.text);
    if (strcmp(profile_text(profile, "format"), PROFILE_FORMAT) != 0)
        cli_die(CLI_EXIT_USAGE, "%s is not a profile that plsync-run --save wrote", path);
    if (profile_number(profile, "format_version") != PROFILE_FORMAT_VERSION)
        cli_die(CLI_EXIT_USAGE, "%s has format_version %g, and this release reads %d", path,
                profile_number(profile, "format_version"), PROFILE_FORMAT_VERSION);
    check(path, "", profile, profile_fields);
    return profile;
}
