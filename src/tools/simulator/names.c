#include "simulator/names.h"

#include "support/text.h"

#include <string.h>

enum {
    NAME_SIZE = 128
};

/* What follows `prefix` in `text`, or NULL. */
static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* The runtime names things as program/driver.h holds them, which a reader has not seen. */
char *sim_name_of(const sim_run_t *run, uintptr_t address, size_t size)
{
    const char *object = run->result->kind == SIM_BARRIER ? "barrier" : "lock";
    char name[NAME_SIZE];
    unsigned thread = 0;
    model_region_t region = model_region(address, &thread);

    const sim_load_t *load = &run->setup->load;
    uintptr_t account = (address - run->data) / SIM_MAX_LINE_SIZE;
    if (load->workload != SIM_SECTIONS && account < load->accounts)
        return load->workload == SIM_PAIR ? cli_format("%c", "AB"[account])
                                          : cli_format("account%u", (unsigned)account);
    (void)model_name(address, size, name, sizeof name);
    if (region == MODEL_STACK || region == MODEL_THREAD_LOCAL) {
        const char *variable = strchr(name, ':') + 1;
        const char *member = after(variable, "own.self.");
        return cli_format("P%u.%s", thread - 1, member != NULL ? member : variable);
    }
    const char *rest = after(name, "heap0.1");
    if (rest != NULL && after(rest, "->") != NULL) {
        rest += strlen("->");
        return after(rest, object) != NULL ? cli_format("%s", rest)
                                           : cli_format("%s.%s", object, rest);
    }
    if (rest != NULL)
        return cli_format("%s%s", object, rest);
    rest = after(name, "sim_");
    return rest != NULL ? cli_format("%.*s", (int)strcspn(rest, "."), rest)
                        : cli_format("%s", name);
}
