/*
 * The model runtime: runs compiled C one event at a time, for plsync-check and plsync-sim.
 *
 * The subject is compiled with -fsanitize=thread and bound to our hooks, so every access to
 * memory stops its thread, which is a coroutine. The client decides which thread goes on and what
 * each atomic read returns. There is no search and no memory model here.
 *
 *     model_open(&config, &error);
 *     model_reset();
 *     const model_event_t *event = model_resume(0, 0);    // the first event of main()
 *     ...
 *     event = model_resume(thread, reply);                // performs one event, runs to the next
 *
 * An event is *pending*: it happens when its thread is next resumed. A thread's events depend
 * only on its number, its replies and what its plain reads find. Addresses repeat from replay to
 * replay and from run to run, whatever the order of the threads.
 *
 * Plain accesses use real memory. Atomic ones never touch it: a client that wants memory to hold
 * their values, for later plain reads, uses model_poke().
 *
 * A process has one subject open at a time, and uses it from one OS thread.
 */
#ifndef RUNTIME_MODEL_H
#define RUNTIME_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How a futex wait ended. arch/model.h has the same values. */
typedef enum {
    MODEL_WOKEN,
    MODEL_TIMED_OUT,
    MODEL_CHANGED,       /* The word did not hold the expected value. */
    MODEL_INTERRUPTED,   /* By a signal, or for no reason. */
    MODEL_WOKEN_IN_ERROR /* By a wake that `tells_how`; or, if the sleep does, by one for an earlier
                            use of the address. */
} model_sleep_end_t;

/* Each comment names the fields that are set beside `kind` and `pc`, and the reply, if any. */
typedef enum {
    /*
     * Plain accesses: address, size (any; memcpy and struct copies are one event each way).
     * A struct copy announces its write before its read, so written bytes are certain to be in
     * memory only once the thread has been resumed from the event after the write.
     */
    MODEL_PLAIN_READ,
    MODEL_PLAIN_WRITE,

    /* Atomic accesses: address, size (1, 2, 4, 8 or 16; aligned), order, label. */
    MODEL_LOAD,  /* Reply: the value read. */
    MODEL_STORE, /* value. */
    MODEL_RMW,   /* operation, value (the operand). Reply: the value read. */
    MODEL_CAS,   /* expected, value, failure_order, weak. Reply: the value read. */
    MODEL_FENCE, /* order, label. */

    MODEL_CREATE, /* Reply: an unused thread number. Start the child with model_resume(child, 0). */
    MODEL_JOIN,   /* value (the thread). Resume only once that thread is at MODEL_EXIT. */
    /* address, size, value (alignment), expected (1 if zeroed). Reply: a freed block to give
     * instead, or 0. */
    MODEL_MALLOC,
    MODEL_FREE, /* address, size. The block stays accessible: later use is the client's to find. */

    MODEL_WAIT_START, /* A waiting loop begins. */
    MODEL_WAIT,       /* An iteration failed. value (spin hints of backoff before the next). */
    MODEL_PAUSE,      /* Only with `timing`. value (spin hints), size (nanoseconds of sleep). */

    MODEL_SLEEP,       /* Futex wait: address, size, expected, timed. Reply: how it ended. */
    MODEL_WAKE,        /* Futex wake: address, value (at most how many). Reply: how many woke. */
    MODEL_HEAVY_FENCE, /* A full fence in every thread. */
    MODEL_LIGHT_FENCE, /* atomic_signal_fence(seq_cst): a fence against a heavy fence only. */
    MODEL_SOCKET,      /* Reply: the socket that the thread runs on. */
    MODEL_MARK,        /* pls_impl_model_mark(tag, value): expected (the tag), value. Reply: any. */

    /* The rest end the thread: resuming it returns the same event. */
    MODEL_EXIT,         /* value (the result; main's status), expected (1 for pthread_exit()). */
    MODEL_EXIT_PROGRAM, /* exit(). value (the status). */
    MODEL_ASSUMED,      /* An assumption is false, so the execution does not count. */
    MODEL_MISUSE,       /* A call breaks the C library's rules. message. */
    MODEL_ASSERTION,    /* A failed assertion, or abort(). message. */
    MODEL_CRASH,        /* A signal, bad address, bad free or stack overflow. message, address. */
    MODEL_STUCK,        /* `stuck_seconds` of CPU time passed with no event. message. */
    MODEL_LIMIT,        /* Too many threads, or the thread's heap is full. message. */
    MODEL_UNSUPPORTED,  /* Something that only shows at run time. message. */
} model_kind_t;

/* The values of C11's memory_order. Consume is reported as acquire. */
typedef enum {
    MODEL_RELAXED = 0,
    MODEL_ACQUIRE = 2,
    MODEL_RELEASE = 3,
    MODEL_ACQ_REL = 4,
    MODEL_SEQ_CST = 5,
} model_order_t;

typedef enum {
    MODEL_EXCHANGE,
    MODEL_ADD,
    MODEL_SUB,
    MODEL_AND,
    MODEL_OR,
    MODEL_XOR,
    MODEL_NAND,
    MODEL_NEGATE,
} model_operation_t;

enum {
    MODEL_UNLABELED = -1, /* The label of an access made through <stdatomic.h>. */
    MODEL_MAX_THREADS = 1025,
    MODEL_WIDE = 16,    /* The size of an atomic object whose values are given as numbers that stand
                           for them. */
    MODEL_FRESH = 0xc7, /* Without `timing`, each byte from malloc() starts as this. */
};

/* Values are zero-extended from `size` bytes. Fields that a kind does not name are stale. */
typedef struct {
    model_kind_t kind;
    model_order_t order;
    model_order_t failure_order;
    model_operation_t operation;
    int label; /* As given to pls_impl_model_label(), or MODEL_UNLABELED. */
    bool weak;
    bool timed;
    bool tells_how;   /* Of a sleep or a wake: see MODEL_WOKEN_IN_ERROR. */
    bool is_volatile; /* Of a plain access. */
    bool copies; /* Of a plain read: the bytes are only moved, so they need not have been set. */
    uintptr_t pc;
    uintptr_t address;
    size_t size;
    uint64_t value;
    uint64_t expected;
    uint64_t blocks; /* With `timing`: basic blocks that the thread has run so far. */
    const char *message;
    /* Set for every kind. The thread's own memory below this address has been given up since its
     * last event, by a return at `returned_pc`; or 0. */
    uintptr_t returned, returned_pc;
} model_event_t;

typedef struct {
    const char *const *sources; /* C or C++ files, ended by NULL. One defines main(). */
    const char *const *flags;   /* Further compiler flags (-D, -I), ended by NULL; or NULL. */
    /* Likewise, but not for libplsync, which is compiled again only if its flags change. */
    const char *const *own_flags;
    /*
     * 0 keeps every access and call that the source makes, so it suits finding races in a user's
     * program. 1 and 2 give fewer plain events.
     */
    unsigned optimize;
    /* What stands for the OS if the subject needs libplsync; NULL means "src/lib/os/model.c". */
    const char *system;
    const char
        *prebuilt; /* A copy of model_object() from such a config, to load in place of compiling. */
    bool timing;   /* Report MODEL_PAUSE and count `blocks`. */
    bool volatile_atomic; /* Report volatile accesses as relaxed atomic ones. */
    bool fills_locals;    /* With a pattern, since zeros would hide a link that is never set. */
    unsigned max_threads; /* Thread numbers are below this; 0 means 64. */
    double stuck_seconds; /* 0 means 2. */
} model_config_t;

/*
 * Compiles the subject with $CC, against plsync's headers and the `model` backend, and loads it.
 * If it calls into libplsync, the library's sources are compiled with it.
 * On failure `*error` says why; the caller frees it. An unsupported call or instruction is no
 * failure until a thread reaches it.
 */
bool model_open(const model_config_t *config, char **error);
void model_close(void);

/* The path of the open subject's compiled code. */
const char *model_object(void);

/* Restores the subject's memory and leaves only thread 0, about to start main(). */
void model_reset(void);

/* Performs the thread's pending event and returns its next, valid until it is resumed again. */
const model_event_t *model_resume(unsigned number, uint64_t reply);

/* Resumes a weak MODEL_CAS that fails although it read the expected value. */
const model_event_t *model_resume_spuriously(unsigned number);

/* What a MODEL_RMW, or a MODEL_CAS that succeeds, writes after reading `old`. */
uint64_t model_written_value(const model_event_t *event, uint64_t old);

/* `part` bytes from `offset` in a value of `size` bytes; and that value with them replaced. */
uint64_t model_part_of(uint64_t value, size_t size, size_t offset, size_t part);
uint64_t model_with_part(uint64_t value, size_t size, size_t offset, size_t part, uint64_t bits);

/*
 * Whether x86's locked instructions and the __sync built-ins come with a fence on each side. They
 * are full barriers, which under some memory models a seq_cst update is already.
 */
extern bool model_fences_updates;

/*
 * For each thread, an address below which it has its stack to itself, as far as the client knows;
 * or 0. Its plain accesses there are not reported, unless it makes very many in a row.
 */
extern uintptr_t model_private_below[MODEL_MAX_THREADS];

/* Read and write 1 to 8 bytes, or MODEL_WIDE, of the subject's memory, at an address that an event
 * gave. */
uint64_t model_peek(uintptr_t address, size_t size);
void model_poke(uintptr_t address, size_t size, uint64_t value);

/* An address that no pc is below, nor 4 GiB above. */
uintptr_t model_code_start(void);

/* The address of a global variable or function of the subject, or 0. */
uintptr_t model_symbol(const char *name);

/*
 * A hash of all that is private to a stopped thread: its place in the code, registers, live stack,
 * thread-local data and allocations. Changes made to these by other threads or by model_poke() are
 * left out. If it is equal at two events, the thread is back in the same state, and what it did in
 * between matters only through the writes that it reported. Compare it within one replay. Dead
 * values count too, so a spin loop's state may repeat only from its second iteration.
 */
uint64_t model_fingerprint(unsigned number);

/* The lowest address of what that covers. The thread's registers lie there, and then its stack. */
uintptr_t model_state_start(unsigned number);

typedef enum {
    MODEL_NOWHERE,
    MODEL_CONSTANT, /* Plain reads of constants are not reported. */
    MODEL_GLOBAL,
    MODEL_STACK,
    MODEL_THREAD_LOCAL,
    MODEL_HEAP,
} model_region_t;

/* Where an address lies. For the last three, `*owner` (may be NULL) is set to the thread. */
model_region_t model_region(uintptr_t address, unsigned *owner);

/* A number that the client may keep with the heap block at an address, or NULL if there is none. */
int32_t *model_block_tag(uintptr_t address);

/* Whether malloc() could give a freed block of `freed` bytes for a request of `wanted`. */
bool model_block_fits(size_t freed, size_t wanted);

/* A hash of the calls that led to a thread's pending event. */
uint64_t model_call_site(unsigned thread);

uintptr_t model_stack_top(unsigned thread);

/* Whether an address lies in a stack frame that has returned, or in a thread that has ended. */
bool model_is_dead_stack(uintptr_t address);

/*
 * Names. These read debug information and are slow: call them while replaying an execution that
 * is to be shown. Strings in a place last until model_close().
 */
typedef struct {
    const char *file; /* "?" if unknown, as is `function`. */
    const char *function;
    unsigned line;
    unsigned column;
} model_place_t;

/* The source of an event's pc: the innermost inlined frame outside plsync's atomic layer. */
model_place_t model_place(uintptr_t pc);

/*
 * The calls that led to a thread's pending event, innermost first, inlined or not, without those
 * in the atomic layer. Returns how many it stored, at least 1 if `capacity` is.
 */
size_t model_backtrace(unsigned thread, model_place_t *places, size_t capacity);

/*
 * Writes a name such as "lock.tail", "flag[1]", "T2:node.next" or "heap1.2->next" (in thread 1's
 * second block) for `size` bytes at an address; a size of 0 names the outermost object that starts
 * there. Stack and heap are named as they are at this point of the replay. Returns false, and
 * writes the number, if the address is not the subject's.
 */
bool model_name(uintptr_t address, size_t size, char *name, size_t capacity);

#endif
