/* A subject's threads, and what hooks use to stop one at an event. */
#ifndef RUNTIME_THREAD_H
#define RUNTIME_THREAD_H

#include "runtime/space.h"
#include "support/console.h"
#include "support/memory.h"

enum {
    MODEL_MESSAGE_SIZE = 256,
    MODEL_KEYS = 16,
    MODEL_HOLDS = 24
};

typedef struct {
    void *(*posix)(void *);
    int (*standard)(void *); /* Used if `posix` is NULL. With neither, the thread runs main(). */
    void *argument;
    bool is_detached;
} model_start_t;

/* What libc keeps for each thread. It lies above the stack, so it is part of the fingerprint. */
typedef struct {
    int error_number;
    unsigned random_state;
    void *specific[MODEL_KEYS];
    uint64_t clock_ns, clock_step_ns;
    const void *holds[MODEL_HOLDS]; /* The C library's locks that it holds, once for each hold. */
} model_locals_t;

/* A write to another thread's stack or thread-local data, which may not have happened yet. */
typedef struct {
    uintptr_t address;
    size_t size;
    unsigned resumes_left;
} model_foreign_t;

/* A volatile access that stands for an atomic one. The subject makes it after the hook returns. */
typedef struct {
    uintptr_t address, pc;
    size_t size; /* 0 if there is none. */
    uint64_t before;
    bool stores;
} model_deferred_t;

typedef struct {
    model_event_t event;
    void *context; /* The stack pointer of a stopped thread; its registers lie just above. */
    uint64_t reply;
    bool spurious;
    bool next_weak;
    int next_label;
    unsigned unreported; /* Plain accesses since its last atomic one. */
    unsigned number;
    uintptr_t frame; /* The subject's frame and stack pointers at the event. */
    uintptr_t stack;
    uintptr_t registers; /* Where the hook has saved the subject's; 0 if they are in `context`. */
    uintptr_t deepest;   /* The lowest `context` in any replay. */
    uint64_t replay;     /* The last in which the thread was created. */
    bool claimed;        /* Joined or detached. */
    model_start_t start;
    model_start_t child;
    model_deferred_t deferred;
    model_foreign_t foreign;
    uint64_t foreign_changes; /* What others' writes have added to the hash of its memory. */
    char message[MODEL_MESSAGE_SIZE];
    uintptr_t last_block; /* With `timing`: where it last began a basic block. */
} model_thread_t;

/* Keys are numbered by where they are stored, in the order first seen, alike in every replay. */
typedef struct {
    const unsigned *home;
    void (*destructor)(void *);
} model_key_t;

extern model_key_t model_keys[MODEL_KEYS];

/* Keeps a function's scratch registers out of the subject, and so out of its fingerprint. */
#if __has_attribute(zero_call_used_regs)
#define SCRUBBED __attribute__((noinline, zero_call_used_regs("all-gpr")))
#else
#define SCRUBBED __attribute__((noinline))
#endif

/* The thread whose code is running; NULL while the client's is. */
extern model_thread_t *model_running;

/* Counts resumes, so that the watchdog can tell progress. */
extern uint64_t model_resumes;

/* The thread if it was created in this replay, or NULL. */
model_thread_t *model_thread(uint64_t number);

void model_threads_forget(void);

static inline model_locals_t *model_locals(const model_thread_t *thread)
{
    return model_pointer(model_slot(thread->number) + SPACE_STACK_TOP);
}

static inline bool model_has_ended(const model_thread_t *thread)
{
    return thread->event.kind >= MODEL_EXIT;
}

/* The first statement of a hook that may stop: notes who called it, and gives the thread. */
#define MODEL_ENTER() model_enter(__builtin_return_address(0), __builtin_frame_address(0))

/* Puts memory back as it was, and reports the access if it was a store. */
void model_finish_deferred(model_thread_t *self);

static inline model_thread_t *model_enter(const void *pc, const uintptr_t *record)
{
    model_thread_t *self = model_running;

    self->registers = 0;
    self->frame = record[0];
    self->stack = (uintptr_t)(record + 2);
    if (self->deferred.size != 0)
        model_finish_deferred(self);
    self->event.pc = (uintptr_t)pc;
    return self;
}

/* Performs the pending event with `thread->reply`, and runs the thread to its next. */
void model_switch_to(model_thread_t *thread);

/* Stops the thread at the event in `self->event`, and returns the reply. */
uint64_t model_stop(model_thread_t *self, model_kind_t kind);

/* Ends the thread, with or without a message. */
_Noreturn void model_end(model_thread_t *self, model_kind_t kind, uint64_t value);
_Noreturn void model_fail(model_thread_t *self, model_kind_t kind, const char *format, ...)
    CLI_PRINTF(3, 4);

/* Ends the thread if the address is that of an import that the runtime does not have. */
void model_refuse_if_missing(model_thread_t *self, uintptr_t address);

/* Runs the destructors of thread-specific data, then ends the thread. */
_Noreturn void model_exit_thread(model_thread_t *self, uint64_t result, bool by_call);

#endif
