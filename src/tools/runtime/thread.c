#include "runtime/thread.h"

#include "runtime/image.h"
#include "support/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Boost.Context's switch, which has C linkage but only a C++ header. It makes no system call. */
typedef struct {
    void *from;
    void *data;
} transfer_t;
transfer_t jump_fcontext(void *to, void *data);
void *make_fcontext(void *stack_top, size_t size, void (*entry)(transfer_t));

/* Calls that reach no hook may have written this far below the deepest stop. */
enum {
    STACK_MARGIN = 1024
};

model_thread_t *model_running;
uint64_t model_resumes;
model_key_t model_keys[MODEL_KEYS];

static model_thread_t threads[MODEL_MAX_THREADS];
static uint64_t replay = 1;
static void *client;

model_thread_t *model_thread(uint64_t number)
{
    bool exists = number < model_space.max_threads && threads[number].replay == replay;
    return exists ? &threads[number] : NULL;
}

void model_threads_forget(void)
{
    for (unsigned i = 0; i < model_space.max_threads; i++)
        threads[i] = (model_thread_t){0};
    memset(model_keys, 0, sizeof model_keys);
}

SCRUBBED uint64_t model_stop(model_thread_t *self, model_kind_t kind)
{
    self->event.kind = kind;
    client = jump_fcontext(client, NULL).from;
    self->event.returned = 0;
    return self->reply;
}

void model_finish_deferred(model_thread_t *self)
{
    model_deferred_t access = self->deferred;
    self->deferred.size = 0;
    self->event.value = model_peek(access.address, access.size);
    memcpy(model_pointer(access.address), &access.before, access.size);
    if (!access.stores)
        return;
    self->event.pc = access.pc;
    self->event.address = access.address;
    self->event.size = access.size;
    self->event.order = MODEL_RELAXED;
    self->event.label = MODEL_UNLABELED;
    (void)model_stop(self, MODEL_STORE);
}

void model_end(model_thread_t *self, model_kind_t kind, uint64_t value)
{
    self->event.value = value;
    for (;;)
        (void)model_stop(self, kind);
}

void model_fail(model_thread_t *self, model_kind_t kind, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(self->message, sizeof self->message, format, arguments);
    va_end(arguments);
    model_end(self, kind, 0);
}

void model_refuse_if_missing(model_thread_t *self, uintptr_t address)
{
    if (model_image_missing_at(address) != NULL)
        model_fail(self, MODEL_UNSUPPORTED, "%s", model_image_missing_at(address));
}

void model_exit_thread(model_thread_t *self, uint64_t result, bool by_call)
{
    void **specific = model_locals(self)->specific;

    for (size_t i = 0; i < MODEL_KEYS && self->number != 0; i++) {
        void *value = specific[i];
        if (value != NULL && model_keys[i].destructor != NULL) {
            specific[i] = NULL;
            model_keys[i].destructor(value);
        }
    }
    self->event.expected = by_call;
    if (self->number != 0) {
        self->event.returned_pc =
            self->event.returned != 0 ? self->event.returned_pc : self->event.pc;
        self->event.returned = model_slot(self->number) + SPACE_BLOCKS;
    }
    model_end(self, MODEL_EXIT, result);
}

static void run_thread(transfer_t first)
{
    model_thread_t *self = model_running;
    const model_start_t *start = &self->start;
    uint64_t result = 0;

    client = first.from;
    if (start->posix != NULL)
        result = (uintptr_t)start->posix(start->argument);
    else if (start->standard != NULL)
        result = (unsigned)start->standard(start->argument);
    else
        result = (unsigned)model_image_run();
    self->frame = 0;
    model_exit_thread(self, result, false);
}

/* Stale bytes on a stack would let one replay show through in the next. */
static void scrub_stack(model_thread_t *thread)
{
    uintptr_t slot = model_slot(thread->number);
    uintptr_t limit = slot + SPACE_STACK_LIMIT;

    if (thread->deepest == 0)
        thread->deepest = slot + SPACE_STACK_TOP;
    uintptr_t dirty = thread->deepest - STACK_MARGIN;
    model_clear(dirty > limit ? dirty : limit, slot + SPACE_TLS);
}

static bool create(uint64_t number, model_start_t start)
{
    if (number >= model_space.max_threads || !model_slot_prepare((unsigned)number))
        return false;

    model_thread_t *thread = &threads[number];
    thread->number = (unsigned)number;
    thread->replay = replay;
    thread->start = start;
    thread->event = (model_event_t){.kind = MODEL_WAIT_START, .message = thread->message};
    thread->next_label = MODEL_UNLABELED;
    thread->next_weak = thread->spurious = false;
    thread->claimed = start.is_detached;
    thread->foreign.resumes_left = 0;
    thread->deferred.size = thread->unreported = 0;
    thread->foreign_changes = 0;
    thread->frame = thread->registers = 0;
    thread->message[0] = '\0';
    scrub_stack(thread);
    model_image_reset_tls(thread->number);
    model_locals(thread)->random_state = thread->number + 1;
    thread->stack = model_slot(thread->number) + SPACE_STACK_TOP;
    thread->context = make_fcontext(model_pointer(thread->stack),
                                    SPACE_STACK_TOP - SPACE_STACK_LIMIT, run_thread);
    return true;
}

void model_reset(void)
{
    replay++;
    model_image_reset();
    if (!create(0, (model_start_t){0}))
        cli_die(CLI_EXIT_LIMIT, "out of memory for the program's stack");
}

void model_switch_to(model_thread_t *thread)
{
    if (thread->event.kind == MODEL_CREATE && !create(thread->reply, thread->child))
        thread->reply = UINT64_MAX;
    model_resumes++;
    model_running = thread;
    uintptr_t context = (uintptr_t)jump_fcontext(thread->context, NULL).from;
    model_running = NULL;

    /* A signal handler stops the thread from a stack of its own. */
    if (context - model_slot(thread->number) < SPACE_STACK_TOP) {
        thread->context = model_pointer(context);
        if (context < thread->deepest)
            thread->deepest = context;
    }
}

bool model_is_dead_stack(uintptr_t address)
{
    unsigned owner = 0;

    if (model_region(address, &owner) != MODEL_STACK)
        return false;
    const model_thread_t *thread = model_thread(owner);
    return thread == NULL || thread->event.kind == MODEL_EXIT || address < thread->stack;
}
