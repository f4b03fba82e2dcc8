#include "run/command/environment.h"

#include "catalog/catalog.h"
#include "charts/table.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DROP_IN "libplsync-preload.so"
#define MODULE_PREFIX "libplsync-lock-"
#define GLIBC_SUMMARY "the program's own locks: nothing is replaced"

char *run_library_path(const char *name)
{
    /* The first two are of a build tree. */
    static const char *const folders[] = {".", "../../lib", RUN_BIN_TO_LIBRARIES,
                                          RUN_BIN_TO_LIBRARIES "/plsync"};
    char *own = realpath("/proc/self/exe", NULL);
    char *found = NULL;
    for (size_t i = 0; own && !found && i < CLI_COUNT(folders); i++) {
        char *path =
            cli_format("%.*s/%s/%s", (int)(strrchr(own, '/') - own), own, folders[i], name);
        found = realpath(path, NULL);
        free(path);
    }
    free(own);
    if (!found)
        cli_die(CLI_EXIT_USAGE,
                "cannot find %s in %s, relative to this program; install plsync again", name,
                RUN_BIN_TO_LIBRARIES);
    return found;
}

static void add_library(cli_strings *libraries, const char *name)
{
    char *path = run_library_path(name);
    cli_strings_add(libraries, path);
    free(path);
}

static run_lock_t *add_lock(run_locks_t *locks, const char *name)
{
    locks->items = cli_resize(locks->items, locks->count + 1, sizeof *locks->items);
    locks->items[locks->count] = (run_lock_t){.name = cli_printable(name)};
    return &locks->items[locks->count++];
}

static bool has_lock(const run_locks_t *locks, const char *name)
{
    for (size_t i = 0; i < locks->count; i++)
        if (strcmp(locks->items[i].name, name) == 0)
            return true;
    return false;
}

static void add_named(run_locks_t *locks, const char *name)
{
    if (has_lock(locks, name))
        return;
    run_lock_t *lock = add_lock(locks, name);
    if (strcmp(name, "glibc") == 0)
        return;
    add_library(&lock->libraries, DROP_IN);
    char *module = cli_format(MODULE_PREFIX "%s.so", name);
    if (strcmp(name, "mutex") != 0)
        add_library(&lock->libraries, module);
    free(module);
}

static cli_strings lock_names(void)
{
    cli_strings names = {0};
    cli_strings_add(&names, "glibc");
    for (const struct catalog_entry *const *each = catalog; *each; each++)
        if ((*each)->kind == CATALOG_LOCK)
            cli_strings_add(&names, (*each)->name);
    return names;
}

static void add_file(run_locks_t *locks, const char *path, const run_options_t *options)
{
    static const char source[] = "#define ADAPTER_NAME \"file\"\n"
                                 "#define ADAPTER_HEADER \"catalog/lock_file.h\"\n"
                                 "#define ADAPTER_SYMBOL(prefix) prefix##_file\n"
                                 "#include ADAPTER_HEADER\n"
                                 "#include \"catalog/adapter.h\"\n"
                                 "#include \"run/preload/module.h\"\n";
    static const char *const flags[] = {"-O2",
                                        "-g",
                                        "-shared",
                                        "-fPIC",
                                        "-pthread",
                                        "-fvisibility=hidden",
                                        "-Werror=implicit-function-declaration",
                                        "-Wl,--no-undefined",
                                        "-Wl,-z,now"};
    cli_user_file file;
    cli_user_file_open(&file, path);
    const char *module = cli_temp_path(MODULE_PREFIX "file%zu.so", locks->count);
    char *archive = run_library_path("libplsync.a");
    cli_strings arguments = {0};
    for (size_t i = 0; i < CLI_COUNT(flags); i++)
        cli_strings_add(&arguments, flags[i]);
    cli_sources_add_flags(&arguments);
    cli_user_file_add_flags(&file, "LOCK_FILE", &arguments);
    cli_strings_addf(&arguments, "-DLOCK_THREADS=%u", (unsigned)options->lock_threads);
    cli_strings_extend(&arguments, &options->compiler_flags);
    cli_strings_add(&arguments, cli_temp_write("module.c", source));
    cli_strings_add(&arguments, archive);
    cli_strings_addf(&arguments, "-o%s", module);
    cli_compile(&arguments, path);

    bool is_ambiguous = catalog_find(file.name) || has_lock(locks, file.name);
    run_lock_t *lock = add_lock(locks, is_ambiguous ? path : file.name);
    add_library(&lock->libraries, DROP_IN);
    cli_strings_add(&lock->libraries, module);
    cli_strings_free(&arguments);
    cli_user_file_free(&file);
    free(archive);
}

run_locks_t run_choose_locks(const run_options_t *options)
{
    run_locks_t locks = {0};
    cli_strings known = lock_names();
    size_t real_names = known.count;
    bool is_implied = options->locks.count + options->lock_files.count == 0;
    cli_strings_add(&known, "all");
    if (options->compare || (is_implied && options->profile))
        add_named(&locks, "glibc");
    for (size_t i = 0; i < options->locks.count; i++) {
        size_t index = cli_lookup("lock", options->locks.items[i], &known);
        for (size_t j = 0; j < real_names; j++)
            if (index == j || index == real_names)
                add_named(&locks, known.items[j]);
    }
    for (size_t i = 0; i < options->lock_files.count; i++)
        add_file(&locks, options->lock_files.items[i], options);
    if (locks.count == (options->compare ? 1 : 0))
        add_named(&locks, "mutex");
    cli_strings_free(&known);
    return locks;
}

void run_list_locks(bool as_json)
{
    cli_strings names = lock_names();
    json_t *list = json_array();
    report_table table = {0};
    report_table_column(&table, REPORT_LEFT, "name");
    report_table_column(&table, REPORT_PROSE, "algorithm");
    for (size_t i = 0; i < names.count; i++) {
        const char *summary = i == 0 ? GLIBC_SUMMARY : catalog_find(names.items[i])->summary;
        json_array_append_new(list, json_pack("{ss ss ss}", "name", names.items[i], "kind", "lock",
                                              "summary", summary));
        if (!as_json) {
            report_table_cell(&table, "%s", names.items[i]);
            report_table_cell(&table, "%s", summary);
        }
    }
    report_table_text(stdout, &table);
    if (as_json)
        cli_json_print(stdout, list);
    json_decref(list);
    cli_strings_free(&names);
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* What an outer plsync-run put there gives way to this one's choice. */
static bool is_superseded(const char *preloaded, const cli_strings *libraries)
{
    const char *name = base_name(preloaded);
    for (size_t i = 0; i < libraries->count; i++)
        if (strcmp(name, base_name(libraries->items[i])) == 0)
            return true;
    return strcmp(name, DROP_IN) == 0 || strncmp(name, MODULE_PREFIX, strlen(MODULE_PREFIX)) == 0;
}

static void add_setting(cli_strings *settings, const char *name, cli_strings *parts)
{
    char *value = cli_strings_join(parts, ":", ":");
    if (parts->count > 0 || getenv(name))
        cli_strings_addf(settings, "%s=%s", name, value);
    free(value);
    cli_strings_free(parts);
}

cli_strings run_preload_settings(const cli_strings *libraries)
{
    cli_strings settings = {0}, preloads = {0}, folders = {0};
    const char *before = getenv("LD_PRELOAD");
    const char *search = getenv("LD_LIBRARY_PATH");
    char *list = cli_format("%s", before ? before : "");
    for (char *rest = list, *each; (each = strsep(&rest, ": "));)
        if (*each && !is_superseded(each, libraries))
            cli_strings_add(&preloads, each);
    free(list);
    for (size_t i = 0; i < libraries->count; i++) {
        const char *path = libraries->items[i];
        if (strchr(path, ':') || (strchr(path, ' ') && strchr(path, ';')))
            cli_die(CLI_EXIT_USAGE,
                    "the dynamic linker cannot load '%s': it takes ':' and ';' as separators",
                    path);
        /* A space separates in LD_PRELOAD, but not in the search path. */
        if (strchr(path, ' '))
            cli_strings_addf(&folders, "%.*s", (int)(base_name(path) - path - 1), path);
        cli_strings_add(&preloads, strchr(path, ' ') ? base_name(path) : path);
    }
    if (search && *search)
        cli_strings_add(&folders, search);
    add_setting(&settings, "LD_PRELOAD", &preloads);
    add_setting(&settings, "LD_LIBRARY_PATH", &folders);
    return settings;
}
