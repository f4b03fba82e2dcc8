#include "check/explore/workers.h"

#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_WORKERS = 64,
    POLL_MILLISECONDS = 20
};

static struct shared {
    _Atomic uint64_t executions, blocked, flags, could_reuse, race;
    atomic_int idle_cpus;
    atomic_int unfinished; /* A worker that crashes never counts itself out. */
    atomic_bool must_stop;
    pid_t first;
} * shared;

/* Each worker writes its notes here, a line at a time. The pipe closes when the last has ended. */
static int channel[2];

static int count_cpus(void)
{
    cpu_set_t allowed;
    int count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return count < MOST_WORKERS ? count : MOST_WORKERS;
}

bool workers_are_useful(void)
{
    return count_cpus() > 1;
}

static void await_workers(bool (*goes_on)(void *, uint64_t), void *context, FILE *lines)
{
    char buffer[BUFSIZ];
    for (ssize_t got = 1; got != 0;) {
        if (!goes_on(context, shared->executions))
            shared->must_stop = true;
        if (poll(&(struct pollfd){channel[0], POLLIN, 0}, 1, POLL_MILLISECONDS) > 0 &&
            (got = read(channel[0], buffer, sizeof buffer)) > 0)
            fwrite(buffer, 1, (size_t)got, lines);
    }
}

workers_end_t workers_start(bool (*goes_on)(void *, uint64_t), void *context, tally_t *tally,
                            cli_strings *notes)
{
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED || pipe(channel) != 0)
        return WORKERS_STOPPED;
    *shared = (struct shared){.idle_cpus = count_cpus() - 1, .unfinished = 1, .first = getpid()};
    pid_t worker = fork();
    if (worker == 0) {
        signal(SIGCHLD, SIG_IGN);
        return WORKERS_JOINED;
    }
    char *text = NULL;
    size_t length = 0;
    FILE *lines = open_memstream(&text, &length);
    close(channel[1]);
    await_workers(goes_on, context, lines);
    close(channel[0]);
    fclose(lines);
    if (worker > 0)
        waitpid(worker, NULL, 0);

    bool finished = shared->unfinished == 0 && !shared->must_stop;
    for (char *rest = text, *line; finished && (line = strsep(&rest, "\n")) != NULL;)
        if (*line != '\0' && !cli_strings_contain(notes, line))
            cli_strings_add(notes, line);
    *tally = (tally_t){shared->executions, shared->blocked, shared->flags, shared->could_reuse,
                       shared->race};
    munmap(shared, sizeof *shared);
    free(text);
    return finished ? WORKERS_FINISHED : WORKERS_STOPPED;
}

static void hand_in(const tally_t *tally)
{
    shared->executions += tally->executions;
    shared->blocked += tally->blocked;
    shared->flags |= tally->flags;
    shared->could_reuse |= tally->could_reuse;
    uint64_t race = shared->race;
    while (race < tally->race && !atomic_compare_exchange_weak(&shared->race, &race, tally->race))
        continue;
}

void workers_check_in(branches_t *tree, tally_t *tally)
{
    hand_in(tally);
    *tally = (tally_t){0};
    if (shared->must_stop || kill(shared->first, 0) != 0)
        _exit(0);
    int idle = shared->idle_cpus;
    if (idle == 0 || tree->branch_count < 2 ||
        !atomic_compare_exchange_strong(&shared->idle_cpus, &idle, idle - 1))
        return;
    shared->unfinished++;
    pid_t copy = fork();
    if (copy < 0)
        shared->unfinished--;
    else
        branches_keep_half(tree, copy == 0);
}

void workers_leave(bool found_nothing, const tally_t *tally, const cli_strings *notes)
{
    hand_in(tally);
    for (size_t i = 0; i < notes->count; i++)
        found_nothing &= dprintf(channel[1], "%s\n", notes->items[i]) > 0;
    if (!found_nothing)
        shared->must_stop = true;
    shared->idle_cpus++;
    shared->unfinished--;
    _exit(0);
}
