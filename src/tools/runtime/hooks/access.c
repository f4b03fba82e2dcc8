/* The functions that -fsanitize=thread calls, as GCC and Clang declare them. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"
#include "runtime/host.h"

#include <string.h>

/*
 * Makes the hook save every register of its caller beside its frame record. The hook has one event
 * and no other state, so the fingerprint can then leave out the rest of its frame, which has gaps
 * that hold whatever earlier calls left there.
 */
#define ENTER_ATOMIC() (__builtin_unwind_init(), with_saved_registers(MODEL_ENTER()))

static model_thread_t *with_saved_registers(model_thread_t *self)
{
    if (HOST_SAVED_REGISTER_BYTES > 0)
        self->registers = self->stack - HOST_SAVED_REGISTER_BYTES;
    return self;
}

#define DEFINE_PLAIN(size)                                        \
    static void read##size(const void *from)                      \
    {                                                             \
        model_read(MODEL_ENTER(), from, size);                    \
    }                                                             \
    static void write##size(const void *to)                       \
    {                                                             \
        model_write(MODEL_ENTER(), to, size);                     \
    }                                                             \
    static void volatile_read##size(void *from)                   \
    {                                                             \
        model_access_volatile(ENTER_ATOMIC(), from, size, false); \
    }                                                             \
    static void volatile_write##size(void *to)                    \
    {                                                             \
        model_access_volatile(ENTER_ATOMIC(), to, size, true);    \
    }

#define IMPORT_PLAIN(size)                                                           \
    MODEL_IMPORT("__tsan_read" #size, read##size),                                   \
        MODEL_IMPORT("__tsan_write" #size, write##size),                             \
        MODEL_IMPORT("__tsan_volatile_read" #size, volatile_read##size),             \
        MODEL_IMPORT("__tsan_volatile_write" #size, volatile_write##size),           \
        MODEL_IMPORT("__tsan_unaligned_volatile_read" #size, volatile_read##size),   \
        MODEL_IMPORT("__tsan_unaligned_volatile_write" #size, volatile_write##size), \
        MODEL_IMPORT("__tsan_unaligned_read" #size, read##size),                     \
        MODEL_IMPORT("__tsan_unaligned_write" #size, write##size)

DEFINE_PLAIN(1)
DEFINE_PLAIN(2)
DEFINE_PLAIN(4)
DEFINE_PLAIN(8)
DEFINE_PLAIN(16)

static void read_range(const void *from, size_t size)
{
    model_read_to_copy(MODEL_ENTER(), from, size);
}

static void write_range(const void *to, size_t size)
{
    model_write(MODEL_ENTER(), to, size);
}

/* GCC leaves the accesses to `*expected` to the hook. A local needs no events. */
static bool compare_exchange(model_thread_t *self, model_atomic_t access, int failure_order,
                             void *expected, uint64_t value)
{
    bool local = (uintptr_t)expected - model_slot(self->number) < SPACE_STACK_TOP;

    if (!local)
        model_read(self, expected, access.size);
    uint64_t wanted = model_peek((uintptr_t)expected, access.size);
    uint64_t found = model_cas(self, access, failure_order, wanted, value);
    if (found == wanted && !self->spurious)
        return true;
    if (!local)
        model_write(self, expected, access.size);
    memcpy(expected, &found, access.size);
    return false;
}

#define ACCESS(bits) ((model_atomic_t){object, (bits) / 8, order})

#define DEFINE_RMW(bits, name, operation)                                                   \
    static uint##bits##_t name##bits(void *object, uint##bits##_t operand, int order)       \
    {                                                                                       \
        return (uint##bits##_t)model_rmw(ENTER_ATOMIC(), ACCESS(bits), operation, operand); \
    }

#define DEFINE_CAS(bits, name, is_weak)                                                  \
    static int name##bits(void *object, void *expected, uint##bits##_t value, int order, \
                          int failure_order)                                             \
    {                                                                                    \
        model_thread_t *self = ENTER_ATOMIC();                                           \
        self->next_weak = is_weak;                                                       \
        return compare_exchange(self, ACCESS(bits), failure_order, expected, value);     \
    }

#define DEFINE_ATOMIC(bits)                                                                        \
    static uint##bits##_t load##bits(const void *object, int order)                                \
    {                                                                                              \
        return (uint##bits##_t)model_load(ENTER_ATOMIC(), ACCESS(bits));                           \
    }                                                                                              \
    static void store##bits(void *object, uint##bits##_t value, int order)                         \
    {                                                                                              \
        model_store(ENTER_ATOMIC(), ACCESS(bits), value);                                          \
    }                                                                                              \
    static uint##bits##_t compare_exchange_val##bits(                                              \
        void *object, uint##bits##_t expected, uint##bits##_t value, int order, int failure_order) \
    {                                                                                              \
        return (uint##bits##_t)model_cas(ENTER_ATOMIC(), ACCESS(bits), failure_order, expected,    \
                                         value);                                                   \
    }                                                                                              \
    DEFINE_CAS(bits, compare_exchange_strong, false)                                               \
    DEFINE_CAS(bits, compare_exchange_weak, true)                                                  \
    DEFINE_RMW(bits, exchange, MODEL_EXCHANGE)                                                     \
    DEFINE_RMW(bits, fetch_add, MODEL_ADD)                                                         \
    DEFINE_RMW(bits, fetch_sub, MODEL_SUB)                                                         \
    DEFINE_RMW(bits, fetch_and, MODEL_AND)                                                         \
    DEFINE_RMW(bits, fetch_or, MODEL_OR)                                                           \
    DEFINE_RMW(bits, fetch_xor, MODEL_XOR)                                                         \
    DEFINE_RMW(bits, fetch_nand, MODEL_NAND)

#define IMPORT_ONE(bits, name) MODEL_IMPORT("__tsan_atomic" #bits "_" #name, name##bits)

#define IMPORT_ATOMIC(bits)                                                                   \
    IMPORT_ONE(bits, load), IMPORT_ONE(bits, store), IMPORT_ONE(bits, compare_exchange_val),  \
        IMPORT_ONE(bits, compare_exchange_strong), IMPORT_ONE(bits, compare_exchange_weak),   \
        IMPORT_ONE(bits, exchange), IMPORT_ONE(bits, fetch_add), IMPORT_ONE(bits, fetch_sub), \
        IMPORT_ONE(bits, fetch_and), IMPORT_ONE(bits, fetch_or), IMPORT_ONE(bits, fetch_xor), \
        IMPORT_ONE(bits, fetch_nand)

DEFINE_ATOMIC(8)
DEFINE_ATOMIC(16)
DEFINE_ATOMIC(32)
DEFINE_ATOMIC(64)

static void thread_fence(int order)
{
    model_fence(MODEL_ENTER(), order);
}

static void signal_fence(int order)
{
    if (order == __ATOMIC_SEQ_CST)
        (void)model_stop(MODEL_ENTER(), MODEL_LIGHT_FENCE);
}

static void count_block(void)
{
    model_running->event.blocks++;
    model_running->last_block = (uintptr_t)__builtin_return_address(0);
}

static void *tls_address(const uintptr_t module_and_offset[2])
{
    return model_pointer(model_slot(model_running->number) + SPACE_TLS + module_and_offset[1]);
}

static SCRUBBED void enter_function(void)
{
    if (model_running->deferred.size != 0)
        (void)MODEL_ENTER();
}

static SCRUBBED void leave_function(void)
{
    model_thread_t *self = model_running;
    uintptr_t top = *(const uintptr_t *)__builtin_frame_address(0) + 2 * sizeof top;

    if (self->deferred.size != 0)
        (void)MODEL_ENTER();
    if (top > self->event.returned) {
        self->event.returned = top;
        self->event.returned_pc = (uintptr_t)__builtin_return_address(0);
    }
}

/* A destructor that sets the pointer to what it is has changed nothing. */
static void update_virtual_table(void *const *pointer, const void *table)
{
    model_thread_t *self = MODEL_ENTER();

    if (model_region_of_range((uintptr_t)pointer, sizeof table) == MODEL_NOWHERE ||
        *pointer != table)
        model_write(self, pointer, sizeof table);
}

static void ignore(void)
{
}

const model_import_t model_access_imports[] = {
    IMPORT_PLAIN(1),
    IMPORT_PLAIN(2),
    IMPORT_PLAIN(4),
    IMPORT_PLAIN(8),
    IMPORT_PLAIN(16),
    IMPORT_ATOMIC(8),
    IMPORT_ATOMIC(16),
    IMPORT_ATOMIC(32),
    IMPORT_ATOMIC(64),
    MODEL_IMPORT("__tsan_read_range", read_range),
    MODEL_IMPORT("__tsan_write_range", write_range),
    MODEL_IMPORT("__tsan_atomic_thread_fence", thread_fence),
    MODEL_IMPORT("__tsan_atomic_signal_fence", signal_fence),
    MODEL_IMPORT("__tsan_init", ignore),
    MODEL_IMPORT("__tsan_func_entry", enter_function),
    MODEL_IMPORT("__tsan_func_exit", leave_function),
    MODEL_IMPORT("__tsan_vptr_read", read8),
    MODEL_IMPORT("__tsan_vptr_update", update_virtual_table),
    /* Annotations make claims about order; only what the code does counts here. */
    MODEL_IMPORT("__tsan_acquire", ignore),
    MODEL_IMPORT("__tsan_release", ignore),
    MODEL_IMPORT("__atomic_feraiseexcept", ignore),
    MODEL_IMPORT("__sanitizer_cov_trace_pc", count_block),
    MODEL_IMPORT("__tls_get_addr", tls_address),
    {NULL, NULL},
};
