#include "harness/launcher.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness/arena.h"
#include "harness/controller.h"
#include "harness/timer.h"
#include "harness/work.h"
#include "support/cli.h"

enum {
    POLL_MILLISECONDS = 50,
    /* The process detects hung threads itself. This is for when it is stuck too. */
    SILENT_POLLS = 200
};

void launcher_prepare(void)
{
    signal(SIGCHLD, SIG_DFL);
    timer_prepare();
    work_calibrate();
    arena_renew();
}

_Noreturn static void become_trial(const struct trial *trial, pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(0);
    /* A terminal signals the whole group, and the parent decides what that means. */
    signal(SIGINT, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* Whatever a user's lock prints must stay out of the results. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    controller_run(trial);
}

/* Waits for the process to close `pipe` by ending. Counting polls lets it be suspended. */
static enum outcome_status watch(int pipe, const struct trial *trial)
{
    const volatile uint64_t *heartbeat = &outcome_shared()->heartbeat;
    uint64_t allowed = SILENT_POLLS + 2 * trial->window_ns / (POLL_MILLISECONDS * CLI_MILLISECOND);
    uint64_t last_beat = 0;
    for (uint64_t silent = 0; silent < allowed; silent++) {
        if (poll(&(struct pollfd){.fd = pipe, .events = POLLIN}, 1, POLL_MILLISECONDS) > 0)
            return OUTCOME_OK;
        if (cli_interrupted() || (trial->deadline != 0 && cli_now_ns() > trial->deadline))
            return OUTCOME_INTERRUPTED;
        if (*heartbeat != last_beat)
            silent = 0;
        last_beat = *heartbeat;
    }
    return OUTCOME_HUNG;
}

static void explain_early_end(struct outcome *outcome, enum outcome_status watched, int status)
{
    char *detail = outcome->detail;
    size_t room = sizeof outcome->detail;
    outcome->status = watched == OUTCOME_OK ? OUTCOME_CRASHED : watched;
    if (cli_interrupted())
        outcome->status = OUTCOME_INTERRUPTED;
    else if (watched == OUTCOME_HUNG)
        snprintf(detail, room, "its process stopped responding");
    else if (WIFSIGNALED(status))
        snprintf(detail, room, "it died of signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    else
        snprintf(detail, room, "it ended the process with status %d", WEXITSTATUS(status));
}

const struct outcome *launcher_run(const struct trial *trial)
{
    struct outcome *outcome = memset(outcome_shared(), 0, sizeof *outcome);
    int ends[2];
    pid_t parent = getpid();
    fflush(NULL);
    pid_t child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0)
        cli_die(CLI_EXIT_LIMIT, "cannot start a process: %s", strerror(errno));
    if (child == 0)
        become_trial(trial, parent);

    close(ends[1]);
    enum outcome_status watched = watch(ends[0], trial);
    close(ends[0]);
    kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (outcome->status == OUTCOME_RUNNING)
        explain_early_end(outcome, watched, status);
    return outcome;
}
