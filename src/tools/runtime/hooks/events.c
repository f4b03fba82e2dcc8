#include "runtime/hooks/events.h"

#include <inttypes.h>

enum {
    NULL_PAGE = 4096,
    MOST_UNREPORTED = 256,
    ORDER_BITS = 0x7, /* GCC keeps flags, such as "from a __sync builtin", above them. */
};

bool model_timing, model_volatile_atomic, model_fences_updates;
uintptr_t model_private_below[MODEL_MAX_THREADS];

static _Noreturn void fail_access(model_thread_t *self, const char *access)
{
    uintptr_t address = self->event.address;
    model_region_t region = model_region(address, NULL);

    model_refuse_if_missing(self, address);
    if (address < NULL_PAGE)
        model_fail(self, MODEL_CRASH, "a %s through a null pointer", access);
    if (region == MODEL_CONSTANT)
        model_fail(self, MODEL_CRASH, "a %s of constant memory", access);
    if (region == MODEL_HEAP)
        model_fail(self, MODEL_CRASH, "a %s outside the bounds of any allocated block", access);
    model_fail(self, MODEL_CRASH, "a %s of %zu bytes at the invalid address 0x%" PRIxPTR, access,
               self->event.size, address);
}

static model_region_t set_target(model_thread_t *self, const volatile void *at, size_t size,
                                 bool writes)
{
    model_region_t region = model_region_of_range((uintptr_t)at, size);

    self->event.address = (uintptr_t)at;
    self->event.size = size;
    self->event.is_volatile = self->event.copies = false;
    if (region == MODEL_NOWHERE || (writes && region == MODEL_CONSTANT))
        fail_access(self, writes ? "write" : "read");
    return region;
}

static bool is_reported(model_thread_t *self, const volatile void *at, size_t size)
{
    uintptr_t start = (uintptr_t)at, end = model_private_below[self->number];

    return size > 0 && (start < self->stack || start >= end || size > end - start ||
                        ++self->unreported > MOST_UNREPORTED);
}

void model_read(model_thread_t *self, const volatile void *from, size_t size)
{
    if (is_reported(self, from, size) && set_target(self, from, size, false) != MODEL_CONSTANT)
        (void)model_stop(self, MODEL_PLAIN_READ);
}

void model_read_to_copy(model_thread_t *self, const volatile void *from, size_t size)
{
    if (is_reported(self, from, size) && set_target(self, from, size, false) != MODEL_CONSTANT) {
        self->event.copies = true;
        (void)model_stop(self, MODEL_PLAIN_READ);
    }
}

size_t model_read_string(model_thread_t *self, const char *text, size_t limit)
{
    size_t length = 0;

    for (; length < limit; length++) {
        model_read(self, text + length, 1);
        if (text[length] == '\0')
            break;
    }
    return length;
}

void model_access_volatile(model_thread_t *self, void *object, size_t size, bool stores)
{
    if (set_target(self, object, size, stores) == MODEL_CONSTANT)
        return;
    if (!model_volatile_atomic || size > sizeof(uint64_t) || (uintptr_t)object % size != 0) {
        self->event.is_volatile = true;
        (void)model_stop(self, stores ? MODEL_PLAIN_WRITE : MODEL_PLAIN_READ);
        return;
    }
    uint64_t seen = stores ? 0 : model_load(self, (model_atomic_t){object, size, MODEL_RELAXED});
    self->deferred = (model_deferred_t){(uintptr_t)object, self->event.pc, size,
                                        model_peek((uintptr_t)object, size), stores};
    if (!stores)
        __builtin_memcpy(object, &seen, size);
}

int model_set_errno(model_thread_t *self, int error)
{
    model_locals(self)->error_number = error;
    return -1;
}

void model_write(model_thread_t *self, const volatile void *to, size_t size)
{
    if (is_reported(self, to, size)) {
        (void)set_target(self, to, size, true);
        (void)model_stop(self, MODEL_PLAIN_WRITE);
    }
}

void model_assign(model_thread_t *self, void *to, const void *from, size_t size)
{
    model_write(self, to, size);
    __builtin_memcpy(to, from, size);
}

static model_order_t to_order(int order)
{
    order &= ORDER_BITS;
    if (order == __ATOMIC_CONSUME)
        return MODEL_ACQUIRE;
    return order > MODEL_SEQ_CST ? MODEL_SEQ_CST : (model_order_t)order;
}

static uint64_t stop_ordered(model_thread_t *self, model_kind_t kind, int order)
{
    self->event.order = to_order(order);
    self->event.label = self->next_label;
    self->next_label = MODEL_UNLABELED;
    self->unreported = 0;
    return model_stop(self, kind);
}

static uint64_t stop_atomic(model_thread_t *self, model_kind_t kind, model_atomic_t access)
{
    (void)set_target(self, access.object, access.size, kind != MODEL_LOAD);
    if ((self->event.address & (access.size - 1)) != 0)
        model_fail(self, MODEL_CRASH, "an atomic access of %zu bytes that is not aligned",
                   access.size);
    return stop_ordered(self, kind, access.order);
}

uint64_t model_load(model_thread_t *self, model_atomic_t access)
{
    return stop_atomic(self, MODEL_LOAD, access);
}

void model_store(model_thread_t *self, model_atomic_t access, uint64_t value)
{
    self->event.value = value;
    (void)stop_atomic(self, MODEL_STORE, access);
}

uint64_t model_rmw(model_thread_t *self, model_atomic_t access, model_operation_t operation,
                   uint64_t operand)
{
    self->event.operation = operation;
    self->event.value = operand;
    return stop_atomic(self, MODEL_RMW, access);
}

uint64_t model_cas(model_thread_t *self, model_atomic_t access, int failure_order,
                   uint64_t expected, uint64_t value)
{
    self->event.failure_order = to_order(failure_order);
    self->event.expected = expected;
    self->event.value = value;
    self->event.weak = self->next_weak;
    self->next_weak = self->spurious = false;
    return stop_atomic(self, MODEL_CAS, access);
}

void model_fence(model_thread_t *self, int order)
{
    (void)stop_ordered(self, MODEL_FENCE, order);
}

void model_fence_update(model_thread_t *self)
{
    if (model_fences_updates)
        model_fence(self, MODEL_SEQ_CST);
}

void model_wait(model_thread_t *self, unsigned spins)
{
    self->event.value = spins;
    (void)model_stop(self, MODEL_WAIT);
}

void model_pause(model_thread_t *self, unsigned spins, uint64_t nanoseconds)
{
    if (model_timing) {
        self->event.value = spins;
        self->event.size = nanoseconds;
        (void)model_stop(self, MODEL_PAUSE);
    }
}

model_sleep_end_t model_sleep(model_thread_t *self, const volatile void *word, uint32_t expected,
                              bool timed)
{
    (void)set_target(self, word, sizeof expected, false);
    self->event.expected = expected;
    self->event.timed = timed;
    return (model_sleep_end_t)model_stop(self, MODEL_SLEEP);
}

/* As in a kernel, the address is only a key: its object may be gone. */
unsigned model_wake(model_thread_t *self, const volatile void *word, unsigned count)
{
    self->event.address = (uintptr_t)word;
    self->event.size = sizeof(uint32_t);
    self->event.value = count;
    return (unsigned)model_stop(self, MODEL_WAKE);
}
