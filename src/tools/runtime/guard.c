#include "runtime/guard.h"

#include "runtime/host.h"
#include "runtime/image.h"
#include "runtime/thread.h"

#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <ucontext.h>

enum {
    LARGEST_HOOK_FRAME = 4096,
    TICKS_PER_SECOND = 20,
    MICROSECONDS = 1000000,
    SIGNAL_STACK_SIZE = 1 << 17
};

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGVTALRM};
static struct sigaction previous[CLI_COUNT(signals)];
static bool guarding;
static double patience_seconds;

/* Points the event at the interrupted instruction, or leaves it at the last hook's call. */
static void locate(model_thread_t *self, const ucontext_t *context)
{
    uintptr_t pc = (uintptr_t)HOST_PC(context);
    bool in_subject = pc >= model_image_base() && pc < model_space.globals;

    /* A call to a missing import: the caller's frame is still the current one. */
    if (model_image_missing_at(pc) != NULL) {
        self->event.pc = (uintptr_t)HOST_RETURN_ADDRESS(context);
        self->frame = (uintptr_t)HOST_FRAME(context);
        return;
    }
    /* An event's pc is a return address: it lies just past the instruction that it stands for. */
    if (in_subject)
        self->event.pc = pc + 1;
    else if (self->last_block != 0)
        self->event.pc = self->last_block + 1;
    self->frame = in_subject ? (uintptr_t)HOST_FRAME(context) : 0;
}

static void on_tick(const ucontext_t *context)
{
    static uint64_t last_resumes;
    static unsigned idle_ticks;

    idle_ticks = model_running != NULL && model_resumes == last_resumes ? idle_ticks + 1 : 0;
    last_resumes = model_resumes;
    if (model_running != NULL && idle_ticks > patience_seconds * TICKS_PER_SECOND) {
        locate(model_running, context);
        model_fail(model_running, MODEL_STUCK,
                   "an endless loop: %g s passed without an access to shared memory",
                   patience_seconds);
    }
}

/* If the stack ran out inside a hook, the innermost return address in the subject says where. */
static void locate_overflow(model_thread_t *self)
{
    const uintptr_t *stack = (const uintptr_t *)(model_slot(self->number) + SPACE_STACK_LIMIT);

    for (size_t i = 0; self->frame == 0 && i < LARGEST_HOOK_FRAME / sizeof *stack; i++) {
        if (stack[i] >= model_image_base() && stack[i] < model_space.globals) {
            self->event.pc = stack[i];
            return;
        }
    }
}

static _Noreturn void on_fault(model_thread_t *self, int signal, uintptr_t address)
{
    self->event.address = address;
    model_refuse_if_missing(self, address);
    if (signal == SIGFPE)
        model_fail(self, MODEL_CRASH, "an arithmetic fault, such as division by zero (SIGFPE)");
    if (signal == SIGILL || signal == SIGTRAP)
        model_fail(self, MODEL_CRASH, "a trap or an illegal instruction");
    if (address - model_slot(self->number) < SPACE_STACK_LIMIT) {
        locate_overflow(self);
        model_fail(self, MODEL_CRASH, "a stack overflow: the thread needs more than %d MiB",
                   (SPACE_STACK_TOP - SPACE_STACK_LIMIT) / SPACE_MEBIBYTE);
    }
    model_fail(self, MODEL_CRASH, "a segmentation fault at address 0x%" PRIxPTR, address);
}

static void on_signal(int signal, siginfo_t *info, void *context)
{
    if (signal == SIGVTALRM) {
        on_tick(context);
    } else if (model_running != NULL) {
        locate(model_running, context);
        on_fault(model_running, signal, (uintptr_t)info->si_addr);
    } else {
        /* The fault is the tool's own. */
        model_guard_stop();
        (void)raise(signal);
    }
}

/* The timer counts CPU time, so a loaded machine cannot make a thread seem stuck. */
static void set_timer(void)
{
    struct timeval period = {.tv_usec = guarding ? MICROSECONDS / TICKS_PER_SECOND : 0};

    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

void model_guard_start(double stuck_seconds)
{
    static char signal_stack[SIGNAL_STACK_SIZE];
    static bool follows_forks;
    /* The handler leaves by a switch of coroutine, which would not unblock its signal. */
    struct sigaction action = {.sa_sigaction = on_signal,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART};

    patience_seconds = stuck_seconds;
    (void)sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, NULL);
    for (size_t i = 0; i < CLI_COUNT(signals); i++)
        (void)sigaction(signals[i], &action, &previous[i]);
    guarding = true;
    set_timer();
    if (!follows_forks)
        follows_forks = pthread_atfork(NULL, NULL, set_timer) == 0;
}

void model_guard_stop(void)
{
    if (!guarding)
        return;
    guarding = false;
    set_timer();
    for (size_t i = 0; i < CLI_COUNT(signals); i++)
        (void)sigaction(signals[i], &previous[i], NULL);
}
