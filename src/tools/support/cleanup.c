#include "support/cleanup.h"

#include "support/clock.h"
#include "support/message.h"
#include "support/text.h"

#include <errno.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* timeout(1) and some terminals deliver one request twice; that is not a second Ctrl-C. */
#define SAME_REQUEST_MS 500U
/* Time for a compiler to delete its own temporary files. */
#define GRACE_MS 200

typedef struct leftover {
    struct leftover *next;
    char *path;
    _Atomic pid_t child;
} leftover;

/* Newest first, so a directory follows its files. Entries are complete before they are linked
 * and are never freed, which lets a signal handler walk the list at any moment. */
static leftover *_Atomic leftovers;
static pid_t owner;
static const char *temp_directory;
static atomic_int interrupt;
static atomic_uint interrupt_ms;

static leftover *add_leftover(char *path, pid_t child)
{
    leftover *entry = cli_alloc(1, sizeof *entry);
    entry->next = leftovers;
    entry->path = path;
    entry->child = child;
    leftovers = entry;
    return entry;
}

const char *cli_remove_at_exit(const char *path)
{
    return add_leftover(cli_format("%s", path), 0)->path;
}

void cli_watch_child(pid_t child)
{
    for (leftover *entry = leftovers; entry; entry = entry->next)
        if (!entry->path && entry->child == 0) {
            entry->child = child;
            return;
        }
    add_leftover(NULL, child);
}

void cli_forget_child(pid_t child)
{
    for (leftover *entry = leftovers; entry; entry = entry->next)
        if (entry->child == child)
            entry->child = 0;
}

static void signal_family(pid_t child, int signal_number)
{
    if (kill(-child, signal_number) != 0)
        kill(child, signal_number);
}

/* Not reaping the child keeps its id, and its group's, from passing to another process. */
static bool is_running(pid_t child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0;
}

void cli_end_child(pid_t child)
{
    siginfo_t info;
    if (waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
        signal_family(child, SIGTERM);
        for (int waited = 0; waited < GRACE_MS && is_running(child); waited++)
            poll(NULL, 0, 1);
        signal_family(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    cli_forget_child(child);
}

/* Runs in signal handlers. */
static void remove_leftovers(void)
{
    for (leftover *entry = leftovers; entry; entry = entry->next)
        if (entry->child > 0)
            cli_end_child(entry->child);
    for (leftover *entry = leftovers; entry; entry = entry->next)
        if (entry->path && unlink(entry->path) != 0)
            rmdir(entry->path);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

static void clean_up(void)
{
    if (getpid() != owner)
        return;
    cli_progress_clear();
    remove_leftovers();
    /* Files that a compiler made unasked. Walking a directory is not safe in a signal handler. */
    if (temp_directory)
        nftw(temp_directory, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void die_of(int signal_number)
{
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void on_fatal_signal(int signal_number)
{
    if (getpid() == owner)
        remove_leftovers();
    die_of(signal_number);
}

static void on_interrupt(int signal_number)
{
    unsigned now_ms = (unsigned)(cli_now_ns() / CLI_MILLISECOND);
    if (!interrupt) {
        interrupt_ms = now_ms;
        interrupt = signal_number;
    } else if (now_ms - interrupt_ms >= SAME_REQUEST_MS) {
        on_fatal_signal(signal_number);
    }
}

static void handle(int signal_number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(signal_number, &action, NULL);
}

static bool is_handled_by(int signal_number, void (*handler)(int))
{
    struct sigaction action;
    return sigaction(signal_number, NULL, &action) == 0 && action.sa_handler == handler;
}

void cli_cleanup_install(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE, SIGALRM,
                                SIGXCPU, SIGABRT, SIGSEGV, SIGBUS,  SIGFPE,  SIGILL};
    owner = getpid();
    atexit(clean_up);
    /* nohup and the sanitizers have their reasons for what they set. */
    for (size_t i = 0; i < CLI_COUNT(fatal); i++)
        if (is_handled_by(fatal[i], SIG_DFL))
            handle(fatal[i], on_fatal_signal);
    handle(SIGXFSZ, SIG_IGN); /* The write fails instead, and is reported. */
    handle(SIGCHLD, SIG_DFL); /* Ignoring it, which is inherited, would lose exit statuses. */
}

void cli_defer_interrupts(void)
{
    handle(SIGINT, on_interrupt);
    handle(SIGTERM, on_interrupt);
    if (!is_handled_by(SIGHUP, SIG_IGN))
        handle(SIGHUP, on_interrupt);
}

int cli_interrupted(void)
{
    return interrupt;
}

void cli_exit_if_interrupted(void)
{
    if (!interrupt)
        return;
    clean_up();
    die_of(interrupt);
}

static const char *make_temp_directory(void)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    char *absolute = realpath(parent, NULL);
    char *path = absolute ? cli_format("%s/plsync-XXXXXX", absolute) : NULL;
    if (!path || !mkdtemp(path))
        cli_die(CLI_EXIT_USAGE, "cannot make a temporary directory in '%s': %s; set TMPDIR", parent,
                strerror(errno));
    free(absolute);
    return add_leftover(path, 0)->path;
}

const char *cli_temp_path(const char *name_format, ...)
{
    if (!temp_directory)
        temp_directory = make_temp_directory();
    va_list arguments;
    va_start(arguments, name_format);
    char *name = cli_vformat(name_format, arguments);
    va_end(arguments);
    char *path = cli_format("%s/%s", temp_directory, name);
    free(name);
    return add_leftover(path, 0)->path;
}

const char *cli_temp_write(const char *name, const char *text)
{
    const char *path = cli_temp_path("%s", name);
    FILE *stream = fopen(path, "w");
    if (!stream || fputs(text, stream) == EOF || fclose(stream) != 0)
        cli_die(CLI_EXIT_USAGE, "cannot write '%s': %s; set TMPDIR", path, strerror(errno));
    return path;
}
