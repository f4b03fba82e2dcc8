#include "simulator/subject.h"

#include "runtime/model.h"
#include "simulator/program/marks.h"

#include <stdlib.h>
#include <string.h>

static bool is_taken(const sim_subjects_t *subjects, const char *name)
{
    for (size_t i = 0; i < subjects->count; i++)
        if (strcmp(subjects->items[i].name, name) == 0)
            return true;
    return false;
}

static void add(sim_subjects_t *subjects, sim_subject_t subject)
{
    subjects->items = cli_resize(subjects->items, subjects->count + 1, sizeof subject);
    subjects->items[subjects->count++] = subject;
}

void sim_subjects_add_file(sim_subjects_t *subjects, const char *path)
{
    sim_subject_t subject = {0};

    cli_user_file_open(&subject.file, path);
    /* A user's ticket.c must not be mistaken for plsync's ticket, or for another ticket.c. */
    bool ambiguous =
        catalog_find(subject.file.name) != NULL || is_taken(subjects, subject.file.name);
    subject.name = cli_printable(ambiguous ? path : subject.file.name);
    add(subjects, subject);
}

static void check_name(enum catalog_kind kind, const char *name)
{
    const struct catalog_entry *entry = catalog_find(name);
    cli_strings known = {0};

    if (entry != NULL && entry->kind == CATALOG_SEQLOCK)
        cli_usage_error("a seqlock has no acquisitions or rounds to simulate");
    if (entry != NULL && entry->kind != kind)
        cli_usage_error("use --%s for '%s'", kind == CATALOG_LOCK ? "barrier" : "lock", name);
    for (const struct catalog_entry *const *each = catalog; *each != NULL; each++)
        if ((*each)->kind == kind)
            cli_strings_add(&known, (*each)->name);
    cli_strings_add(&known, "all");
    (void)cli_lookup(kind == CATALOG_LOCK ? "lock" : "barrier", name, &known);
    cli_strings_free(&known);
}

void sim_subjects_add_named(sim_subjects_t *subjects, enum catalog_kind kind,
                            const cli_strings *names)
{
    for (size_t i = 0; i < names->count; i++) {
        bool all = strcmp(names->items[i], "all") == 0;
        check_name(kind, names->items[i]);
        for (const struct catalog_entry *const *each = catalog; *each != NULL; each++) {
            const char *name = (*each)->name;
            if ((*each)->kind == kind && (all || strcmp(names->items[i], name) == 0) &&
                !is_taken(subjects, name))
                add(subjects, (sim_subject_t){.name = cli_printable(name),
                                              .kind = kind == CATALOG_LOCK ? SIM_LOCK : SIM_BARRIER,
                                              .adapter = (*each)->adapter});
        }
    }
}

void sim_subjects_add_transactional(sim_subjects_t *subjects, const cli_strings *names)
{
    static const char *const kinds[] = {"htm_at_write", "htm_at_commit", "stm", "all"};
    cli_strings known = {0};
    for (size_t i = 0; i < CLI_COUNT(kinds); i++)
        cli_strings_add(&known, kinds[i]);
    for (size_t i = 0; i < names->count; i++)
        (void)cli_lookup("transactional memory", names->items[i], &known);
    for (sim_kind_t kind = SIM_HTM_AT_WRITE; kind <= SIM_STM; kind++) {
        const char *name = kinds[kind - SIM_HTM_AT_WRITE];
        if (cli_strings_contain(names, name) || cli_strings_contain(names, "all"))
            add(subjects, (sim_subject_t){.name = cli_printable(name),
                                          .kind = kind,
                                          .adapter = kind == SIM_STM ? "simulator/program/stm.h"
                                                                     : "simulator/program/htm.h"});
    }
    cli_strings_free(&known);
}

void sim_subjects_free(sim_subjects_t *subjects)
{
    for (size_t i = 0; i < subjects->count; i++) {
        if (subjects->items[i].adapter == NULL)
            cli_user_file_free(&subjects->items[i].file);
        free(subjects->items[i].name);
    }
    free(subjects->items);
}

static _Noreturn void refuse(const sim_subject_t *subject, char *error)
{
    size_t length = strlen(error);

    if (length > 0 && error[length - 1] == '\n')
        error[length - 1] = '\0';
    if (subject->adapter != NULL)
        cli_die(CLI_EXIT_USAGE, "cannot simulate %s:\n%s", subject->name, error);
    cli_die(CLI_EXIT_USAGE,
            "cannot simulate %s:\n%s\n"
            "A lock file defines lock_t, lock_acquire() and lock_release(): see --help.",
            cli_printable(subject->file.path), error);
}

bool sim_subject_open(const sim_subject_t *subject, unsigned cores, const cli_strings *user_flags)
{
    char *error = NULL;
    if (subject->prebuilt != NULL) {
        if (!model_open(&(model_config_t){.prebuilt = subject->prebuilt,
                                          .timing = true,
                                          .max_threads = cores + 1},
                        &error))
            refuse(subject, error);
        return true;
    }
    char *text = cli_format("#include \"%s\"\n#include \"simulator/program/driver.h\"\n",
                            subject->adapter != NULL ? subject->adapter : "catalog/lock_file.h");
    const char *sources[] = {cli_temp_write("program.c", text), NULL};
    cli_strings flags = {0};

    if (subject->adapter == NULL) {
        cli_user_file_add_flags(&subject->file, "LOCK_FILE", &flags);
        cli_strings_addf(&flags, "-DLOCK_THREADS=%u", cores);
    }
    cli_strings_addf(
        &flags,
        "-DPLS_IMPL_PREFETCH_TO_WRITE(address)=(void)pls_impl_model_mark(%d, (uintptr_t)(address))",
        SIM_MARK_PREFETCH);
    cli_strings_addf(&flags, "-DPLS_IMPL_IDLE_UNTIL(time)=(void)pls_impl_model_mark(%d, time)",
                     SIM_MARK_IDLE);
    cli_strings_extend(&flags, user_flags);

    model_config_t config = {
        .sources = sources,
        .flags = (const char *const *)flags.items,
        .optimize = 2,
        .system = "src/tools/simulator/program/system.h",
        .timing = true,
        .max_threads = cores + 1,
    };
    bool is_open = model_open(&config, &error);
    if (!is_open && !cli_interrupted())
        refuse(subject, error);
    cli_strings_free(&flags);
    free(error);
    free(text);
    return is_open;
}
