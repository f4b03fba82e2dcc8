#include "simulator/fault.h"

#include "simulator/names.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

void sim_fail(sim_run_t *run, sim_status_t status, const char *format, ...)
{
    va_list arguments;

    if (run->result->status != SIM_OK)
        return;
    va_start(arguments, format);
    run->result->status = status;
    run->result->fault = cli_vformat(format, arguments);
    va_end(arguments);
}

/* The innermost call in the lock's own code. */
static model_place_t place_of(const sim_run_t *run, unsigned thread)
{
    model_place_t places[8];
    size_t count = model_backtrace(thread, places, CLI_COUNT(places)), i = 0;
    while (i + 1 < count && strstr(places[i].file, "include/plsync/wait.h") != NULL)
        i++;
    if (thread == 0 || strstr(places[i].file, "simulator/program/") == NULL)
        return places[i];
    /* The compiler gives an empty loop the line of its caller, so name the function that has it. */
    uintptr_t entry =
        model_symbol(run->cores[thread - 1].waiting ? "lock_acquire" : "lock_release");
    return entry != 0 ? model_place(entry + 1) : places[i];
}

void sim_fail_at(sim_run_t *run, unsigned thread, const model_event_t *event)
{
    sim_status_t status = SIM_CRASH;
    const char *message = event->message;

    if (event->kind == MODEL_STUCK)
        status = SIM_HANG;
    else if (event->kind == MODEL_LIMIT)
        status = SIM_LIMIT;
    else if (event->kind == MODEL_UNSUPPORTED || event->kind < MODEL_EXIT)
        status = SIM_UNSUPPORTED;
    if (event->kind <= MODEL_ASSUMED)
        message = event->kind < MODEL_EXIT ? "a lock may not create or join threads"
                                           : "the lock ended its thread or the program";
    model_place_t place = place_of(run, thread);
    sim_fail(run, status, "%s (%s:%u)", message, place.file, place.line);
}

void sim_fail_waiting(sim_run_t *run, const sim_core_t *core, const char *verdict)
{
    const model_event_t *event = core->event;
    bool has_object = event->kind <= MODEL_CAS || event->kind == MODEL_SLEEP;
    char *object = has_object ? sim_name_of(run, event->address, event->size) : NULL;

    model_place_t place = place_of(run, core->number + 1);
    sim_fail(run, SIM_HANG, "%s: core %u waits%s%s (%s:%u)", verdict, core->number,
             has_object ? " on " : "", has_object ? object : "", place.file, place.line);
    free(object);
}
