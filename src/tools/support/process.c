#include "support/process.h"

#include "support/cleanup.h"
#include "support/values.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* Waiting by naps needs no SIGCHLD handler. They lengthen so as not to disturb a measurement. */
#define SHORTEST_NAP_NS (200 * CLI_MICROSECOND)
#define LONGEST_NAP_NS (10 * CLI_MILLISECOND)

static bool redirect(int target, const char *path, int flags)
{
    if (!path)
        return true;
    int fd = open(path, flags, 0600);
    return fd == target || (fd >= 0 && dup2(fd, target) >= 0 && close(fd) == 0);
}

static bool redirect_streams(const cli_process *process)
{
    const int flags = O_WRONLY | O_CREAT | O_TRUNC;
    const char *out = process->stdout_path;
    const char *err = process->stderr_path;
    if (!redirect(STDIN_FILENO, "/dev/null", O_RDONLY) || !redirect(STDOUT_FILENO, out, flags))
        return false;
    if (out && err && strcmp(out, err) == 0)
        return dup2(STDOUT_FILENO, STDERR_FILENO) >= 0;
    return redirect(STDERR_FILENO, err, flags);
}

/* Only a failure writes to `report`; success closes it, through exec. */
static _Noreturn void become(const cli_process *process, char **argv, int report)
{
    /* A group of its own lets the whole family be ended, and leaves Ctrl-C to the command. */
    setpgid(0, 0);
    signal(SIGTTOU, SIG_IGN);
    signal(SIGXFSZ, SIG_DFL);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    rlim_t memory = (rlim_t)process->memory_limit;
    if (memory)
        setrlimit(RLIMIT_AS, &(struct rlimit){memory, memory});
    if (redirect_streams(process))
        execvp(argv[0], argv);
    int error = errno;
    _exit(write(report, &error, sizeof error) < 0 ? 126 : 127);
}

static void record_end(cli_process *process, cli_process_end end, int code)
{
    process->end = end;
    process->code = code;
    process->pid = 0;
}

void cli_process_start(cli_process *process, const cli_strings *arguments)
{
    int report[2];
    process->started_ns = cli_now_ns();
    if (pipe(report) != 0) {
        record_end(process, CLI_PROCESS_NOT_STARTED, errno);
        return;
    }
    fcntl(report[0], F_SETFD, FD_CLOEXEC);
    fcntl(report[1], F_SETFD, FD_CLOEXEC);
    process->pid = fork();
    if (process->pid == 0)
        become(process, arguments->items, report[1]);
    int error = errno;
    close(report[1]);
    if (process->pid < 0) {
        record_end(process, CLI_PROCESS_NOT_STARTED, error);
    } else {
        cli_watch_child(process->pid);
        if (read(report[0], &error, sizeof error) == sizeof error) {
            cli_end_child(process->pid);
            record_end(process, CLI_PROCESS_NOT_STARTED, error);
        }
    }
    close(report[0]);
}

static void check(cli_process *process, uint64_t age_ns)
{
    int status = 0;
    bool overdue = process->time_limit_ns && age_ns >= process->time_limit_ns;
    if (waitpid(process->pid, &status, WNOHANG) == process->pid) {
        cli_forget_child(process->pid);
        if (WIFEXITED(status))
            record_end(process, CLI_PROCESS_EXITED, WEXITSTATUS(status));
        else
            record_end(process, CLI_PROCESS_SIGNALLED, WTERMSIG(status));
    } else if (overdue || cli_interrupted()) {
        cli_end_child(process->pid);
        record_end(process, overdue ? CLI_PROCESS_TIMED_OUT : CLI_PROCESS_INTERRUPTED, 0);
    }
}

bool cli_process_poll(cli_process *process, uint64_t patience_ns)
{
    uint64_t began = cli_now_ns();
    for (uint64_t now = began; process->pid; now = cli_now_ns()) {
        check(process, now - process->started_ns);
        if (!process->pid || now - began >= patience_ns)
            break;
        uint64_t nap = SHORTEST_NAP_NS + (now - process->started_ns) / 50;
        nap = nap < LONGEST_NAP_NS ? nap : LONGEST_NAP_NS;
        nanosleep(&(struct timespec){.tv_nsec = (long)nap}, NULL);
    }
    return !process->pid;
}

bool cli_process_wait(cli_process *process)
{
    cli_process_poll(process, UINT64_MAX);
    return process->end == CLI_PROCESS_EXITED && process->code == 0;
}
