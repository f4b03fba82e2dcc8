#include "run/command/child.h"

#include "run/command/options.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static struct {
    sigset_t blocked, ignored;
    bool is_closed[STDERR_FILENO + 1];
} inherited;

static int ending_signal;

/* The last of the exit handlers, so that temporary files are gone. */
static void die_of_ending_signal(void)
{
    if (!ending_signal)
        return;
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, ending_signal);
    /* A core of ours would take the place of the program's. */
    prctl(PR_SET_DUMPABLE, 0, 0, 0, 0);
    signal(ending_signal, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(ending_signal);
}

void run_note_inheritance(void)
{
    sigprocmask(SIG_SETMASK, NULL, &inherited.blocked);
    sigemptyset(&inherited.ignored);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
            sigaddset(&inherited.ignored, number);
    }
    for (int stream = 0; stream <= STDERR_FILENO; stream++)
        inherited.is_closed[stream] = fcntl(stream, F_GETFD) < 0;
    atexit(die_of_ending_signal);
}

/* Returns only on failure, with its cause. */
static int become(const cli_strings *command, const cli_strings *settings)
{
    for (size_t i = 0; i < settings->count; i++)
        putenv(settings->items[i]);
    for (int number = 1; number < NSIG; number++)
        signal(number, sigismember(&inherited.ignored, number) == 1 ? SIG_IGN : SIG_DFL);
    for (int stream = 0; stream <= STDERR_FILENO; stream++)
        if (inherited.is_closed[stream])
            fcntl(stream, F_SETFD, FD_CLOEXEC);
    sigprocmask(SIG_SETMASK, &inherited.blocked, NULL);
    execvp(command->items[0], command->items);
    return errno;
}

static _Noreturn void cannot_start(const cli_strings *command, int error)
{
    cli_message("cannot run '%s': %s", command->items[0], strerror(error));
    exit(error == ENOENT ? RUN_EXIT_NOT_FOUND : RUN_EXIT_CANNOT_START);
}

void run_exec(const cli_strings *command, const cli_strings *settings)
{
    cannot_start(command, become(command, settings));
}

/* The others stop us, or are about a fault of our own. */
static sigset_t passed_on(void)
{
    static const int kept[] = {SIGTSTP, SIGTTIN, SIGTTOU, SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    sigset_t set;
    sigfillset(&set);
    for (size_t i = 0; i < CLI_COUNT(kept); i++)
        sigdelset(&set, kept[i]);
    return set;
}

static void redirect(const char *log)
{
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    dup2(open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600), STDERR_FILENO);
    memset(inherited.is_closed, 0, sizeof inherited.is_closed);
}

run_child_t run_start(const cli_strings *command, const cli_strings *settings, const char *log)
{
    sigset_t set = passed_on();
    sigprocmask(SIG_BLOCK, &set, NULL);
    int failure[2];
    int error = 0;
    pid_t pid = pipe2(failure, O_CLOEXEC) == 0 ? fork() : -1;
    if (pid < 0)
        cli_die(RUN_EXIT_OWN_FAILURE, "cannot start a process: %s", strerror(errno));
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0);
        if (log)
            redirect(log);
        error = become(command, settings);
        (void)!write(failure[1], &error, sizeof error);
        _exit(RUN_EXIT_CANNOT_START);
    }
    close(failure[1]);
    if (read(failure[0], &error, sizeof error) > 0)
        cannot_start(command, error);
    close(failure[0]);
    return (run_child_t){.pid = pid};
}

bool run_has_ended(run_child_t *child, uint64_t patience_ns)
{
    sigset_t set = passed_on();
    siginfo_t info;
    struct timespec patience = {(time_t)(patience_ns / CLI_SECOND),
                                (long)(patience_ns % CLI_SECOND)};
    int number = sigtimedwait(&set, &info, &patience);
    if (number == SIGINT || number == SIGTERM || number == SIGHUP)
        child->interruption = number;
    /* What the terminal sends goes to the program too. */
    if (number > 0 && info.si_code <= 0 && info.si_pid != child->pid && info.si_pid != getpid())
        kill(child->pid, number);
    if (number != SIGCHLD ||
        wait4(child->pid, &child->status, WNOHANG, &child->usage) != child->pid)
        return false;
    /* A Ctrl-C that ended the program is not to end its report. */
    while ((number = sigtimedwait(&set, &info, &(struct timespec){0})) > 0)
        child->interruption = number == SIGINT || number == SIGTERM ? number : child->interruption;
    sigprocmask(SIG_SETMASK, &inherited.blocked, NULL);
    return true;
}

char *run_describe_status(int status)
{
    return WIFSIGNALED(status)
               ? cli_format("signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)))
               : cli_format("exit status %d", WEXITSTATUS(status));
}

void run_end_as(int status)
{
    fflush(NULL);
    ending_signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    exit(WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}
