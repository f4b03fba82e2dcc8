#include "check/command/subject.h"

#include "check/command/client.h"
#include "support/cli.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const settings_t *settings;
    subject_visitor_t *visitor;
    void *context;
} visit_t;

/* An algorithm of the catalog, or a lock file made to look like one. */
typedef struct {
    struct catalog_entry entry;
    const cli_user_file *file;
} algorithm_t;

/* Takes `sources` and `flags`. */
static void open_subject(const visit_t *visit, cli_strings sources, cli_strings flags,
                         unsigned optimize, const char *hint)
{
    model_config_t config = {.sources = (const char *const *)sources.items,
                             .flags = (const char *const *)visit->settings->compiler_flags.items,
                             .own_flags = (const char *const *)flags.items,
                             .optimize = optimize,
                             .volatile_atomic = visit->settings->volatile_atomic,
                             .fills_locals = true,
                             .max_threads = MAX_THREADS + 1};
    char *error = NULL;
    if (!model_open(&config, &error))
        cli_die(CLI_EXIT_USAGE, "%s%s", error, hint);
    cli_strings_free(&sources);
    cli_strings_free(&flags);
}

/* Takes `name`. */
static void visit_and_close(const visit_t *visit, char *name, search_config_t config)
{
    cli_defer_interrupts();
    visit->visitor(visit->context, name, config);
    model_close();
    free(name);
}

static void visit_program(const visit_t *visit)
{
    const cli_strings *programs = &visit->settings->programs;
    cli_strings sources = {0}, flags = {0};
    const char *hint = "";
    for (size_t i = 0; i < programs->count; i++) {
        cli_user_file file;
        cli_user_file_open(&file, programs->items[i]);
        cli_user_file_add_flags(&file, NULL, &flags);
        cli_strings_add(&sources, file.copy);
        if (strstr(file.text, "lock_acquire") && !strstr(file.text, "main("))
            hint = "\nThis looks like a lock file: name it with --lock-file.";
        cli_user_file_free(&file);
    }
    open_subject(visit, sources, flags, 0, hint);
    visit_and_close(visit, cli_printable(programs->items[0]), visit->settings->limits);
}

/* Two threads come back for more. More threads, or sleeping, make a big enough search without. */
static uint64_t rounds_for(const settings_t *settings, const struct catalog_entry *entry,
                           uint64_t threads)
{
    if (settings->rounds != 0)
        return settings->rounds;
    bool sleeps = (entry->traits & CATALOG_SLEEPS) != 0;
    return entry->kind == CATALOG_BARRIER || (threads <= 2 && !sleeps) ? 2 : 1;
}

static void visit_client(const visit_t *visit, const algorithm_t *algorithm, const client_t *client,
                         uint64_t threads)
{
    if (cli_interrupted())
        return;
    uint64_t rounds = rounds_for(visit->settings, &algorithm->entry, threads);
    cli_strings sources = {0}, flags = {0};
    char *source = cli_sources_path(client->source);
    cli_strings_add(&sources, source);
    free(source);
    cli_strings_addf(&flags, "-DADAPTER_HEADER=\"%s\"", algorithm->entry.adapter);
    cli_strings_addf(&flags, "-DCLIENT_THREADS=%" PRIu64, threads);
    cli_strings_addf(&flags, "-DCLIENT_ROUNDS=%" PRIu64, rounds);
    if (client->flag)
        cli_strings_add(&flags, client->flag);
    if (algorithm->file) {
        cli_strings_addf(&flags, "-DLOCK_THREADS=%" PRIu64, threads);
        cli_user_file_add_flags(algorithm->file, "LOCK_FILE", &flags);
    }
    /* A user's code may race, and an optimizer could hide the access. */
    open_subject(visit, sources, flags, algorithm->file ? 0 : 1, "");

    search_config_t config = visit->settings->limits;
    config.guarded = model_symbol("guarded_counter");
    config.guarded_size = config.guarded ? sizeof(unsigned) : 0;
    config.hide_set_up = true;
    visit_and_close(visit,
                    cli_format("%s (%s, %" PRIu64 " thread%s, %" PRIu64 " round%s)",
                               algorithm->entry.name, client->name, threads,
                               threads == 1 ? "" : "s", rounds, rounds == 1 ? "" : "s"),
                    config);
}

static bool is_chosen(const settings_t *settings, const algorithm_t *algorithm,
                      const client_t *client)
{
    if (client->kind != algorithm->entry.kind ||
        (client->applies && !client->applies(&algorithm->entry)))
        return false;
    if (settings->clients.count != 0)
        return cli_strings_contain(&settings->clients, client->name);
    return !(algorithm->file && client->optional);
}

static void visit_algorithm(const visit_t *visit, const algorithm_t *algorithm)
{
    const settings_t *settings = visit->settings;
    bool visited = false;
    for (size_t i = 0; i < settings->threads.count; i++) {
        for (const client_t *client = clients; client->name; client++) {
            if (!is_chosen(settings, algorithm, client))
                continue;
            visit_client(visit, algorithm, client, settings->threads.items[i]);
            visited = true;
        }
    }
    if (!visited)
        cli_usage_error("--client names nothing that applies to %s", algorithm->entry.name);
}

static void visit_lock_file(const visit_t *visit, const char *path)
{
    cli_user_file file;
    cli_user_file_open(&file, path);
    algorithm_t algorithm = {
        {.name = file.name, .adapter = "catalog/lock_file.h", .kind = CATALOG_LOCK}, &file};
    visit_algorithm(visit, &algorithm);
    cli_user_file_free(&file);
}

void subjects_visit(const settings_t *settings, subject_visitor_t *visitor, void *context)
{
    visit_t visit = {settings, visitor, context};
    if (settings->programs.count != 0)
        visit_program(&visit);
    for (size_t i = 0; i < settings->lock_files.count; i++)
        visit_lock_file(&visit, settings->lock_files.items[i]);
    for (size_t i = 0; i < settings->algorithms.count; i++)
        visit_algorithm(&visit, &(algorithm_t){*catalog_find(settings->algorithms.items[i]), NULL});
}
