#include "check/output/caveats.h"

#include "check/buffering/races.h"
#include "check/output/spell.h"

#include <inttypes.h>
#include <stdlib.h>

static char *describe_count(const loop_t *loop)
{
    char *evidence = loop->rounds_probed == 0
                         ? cli_format("It never gives up")
                         : cli_format("It did not give up in %" PRIu64
                                      " rounds, nor at any larger count that was tried",
                                      loop->rounds_probed);
    char *note = cli_format("The loop at %s:%u keeps a count while it waits. %s, and more rounds "
                            "changed nothing in reruns, so the search takes the count for a "
                            "backoff.",
                            spell_file(loop->place.file), loop->place.line, evidence);
    free(evidence);
    return note;
}

void caveats_of_loops(cli_strings *notes, const loops_t *loops)
{
    for (int32_t i = 0; i < loops->count; i++) {
        const loop_t *loop = &loops->loops[i];
        if (!loop->counts)
            continue;
        char *note = describe_count(loop);
        if (!cli_strings_contain(notes, note))
            cli_strings_add(notes, note);
        free(note);
    }
}

void caveats_describe(cli_strings *notes, uint64_t caveats, const search_config_t *config)
{
    if (caveats & CAVEAT_SPURIOUS)
        cli_strings_addf(notes,
                         "Executions in which more than %" PRIu64 " of the weak CASes and sleeps "
                         "end with no cause were left out: see --spurious.",
                         config->spurious);
    if (caveats & CAVEAT_TIMEOUTS)
        cli_strings_addf(notes,
                         "Executions in which more than %" PRIu64 " sleeps time out were "
                         "left out: see --timeouts.",
                         config->timeouts);
    if (caveats & CAVEAT_ASSUMPTION)
        cli_strings_add(notes, "Executions in which an assumption is false were left out.");
    if (caveats & CAVEAT_LOOP_BOUND)
        cli_strings_addf(notes,
                         "Executions in which a thread repeats an atomic access more than %" PRIu64
                         " times, other than to wait, were left out: see --loop-bound.",
                         config->loop_bound);
    if (caveats & CAVEAT_WIDTHS)
        cli_strings_add(notes,
                        "Atomic accesses of different sizes share a word. C does not define that; "
                        "they were taken as hardware does, for accesses to one location.");
    if (caveats & CAVEAT_ABANDONED_THREAD)
        cli_strings_add(notes, "main() can return while a thread waits for ever. That ends the "
                               "program, so it is not a hang: join the thread to make it one.");
    if (caveats & CAVEAT_FAILURE_STATUS)
        cli_strings_add(notes, "The program can exit with a status other than 0. That is not a "
                               "fault: use assert() for what must hold.");
}

char *caveats_of_race(uint64_t race)
{
    model_place_t read, write;
    races_locate(race, &read, &write);
    return cli_format("the load at %s:%u and the store at %s:%u", spell_file(read.file), read.line,
                      spell_file(write.file), write.line);
}
