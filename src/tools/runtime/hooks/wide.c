/* Atomic objects of 16 bytes, and the calls that compilers make for objects of any size. */
#include "runtime/wide.h"
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <string.h>

__extension__ typedef unsigned __int128 wide_t;

static wide_t from_number(uint64_t number)
{
    wide_t value = 0;

    model_wide_bytes(number, &value);
    return value;
}

#define WIDE_ACCESS ((model_atomic_t){object, MODEL_WIDE, order})

static wide_t load(const void *object, int order)
{
    return from_number(model_load(MODEL_ENTER(), WIDE_ACCESS));
}

static void store(void *object, wide_t value, int order)
{
    model_store(MODEL_ENTER(), WIDE_ACCESS, model_wide_number(&value));
}

static wide_t exchange(void *object, wide_t value, int order)
{
    return from_number(
        model_rmw(MODEL_ENTER(), WIDE_ACCESS, MODEL_EXCHANGE, model_wide_number(&value)));
}

static wide_t compare_exchange_val(void *object, wide_t expected, wide_t value, int order,
                                   int failure_order)
{
    return from_number(model_cas(MODEL_ENTER(), WIDE_ACCESS, failure_order,
                                 model_wide_number(&expected), model_wide_number(&value)));
}

static uint64_t fetch(model_thread_t *self, const void *from, size_t size)
{
    model_read_to_copy(self, from, size);
    return model_peek((uintptr_t)from, size);
}

static void deliver(model_thread_t *self, void *to, size_t size, uint64_t value)
{
    wide_t bytes = size == MODEL_WIDE ? from_number(value) : value;

    model_assign(self, to, &bytes, size);
}

static bool swap_if_equal(model_thread_t *self, model_atomic_t access, int failure_order,
                          void *expected, uint64_t value)
{
    uint64_t wanted = fetch(self, expected, access.size);
    uint64_t found = model_cas(self, access, failure_order, wanted, value);

    if (found == wanted && !self->spurious)
        return true;
    deliver(self, expected, access.size, found);
    return false;
}

static int compare_exchange_strong(void *object, void *expected, wide_t value, int order,
                                   int failure_order)
{
    return swap_if_equal(MODEL_ENTER(), WIDE_ACCESS, failure_order, expected,
                         model_wide_number(&value));
}

static int compare_exchange_weak(void *object, void *expected, wide_t value, int order,
                                 int failure_order)
{
    model_thread_t *self = MODEL_ENTER();

    self->next_weak = true;
    return swap_if_equal(self, WIDE_ACCESS, failure_order, expected, model_wide_number(&value));
}

static model_atomic_t any_access(model_thread_t *self, size_t size, const void *object, int order)
{
    if (size > MODEL_WIDE || (size & (size - 1)) != 0 || (uintptr_t)object % size != 0)
        model_fail(self, MODEL_UNSUPPORTED,
                   "an atomic object that is not of 1, 2, 4, 8 or 16 aligned bytes");
    return (model_atomic_t){object, size, order};
}

static void load_any(size_t size, const void *object, void *result, int order)
{
    model_thread_t *self = MODEL_ENTER();

    deliver(self, result, size, model_load(self, any_access(self, size, object, order)));
}

static void store_any(size_t size, void *object, const void *value, int order)
{
    model_thread_t *self = MODEL_ENTER();
    model_atomic_t access = any_access(self, size, object, order);

    model_store(self, access, fetch(self, value, size));
}

static void exchange_any(size_t size, void *object, const void *value, void *result, int order)
{
    model_thread_t *self = MODEL_ENTER();
    model_atomic_t access = any_access(self, size, object, order);

    deliver(self, result, size, model_rmw(self, access, MODEL_EXCHANGE, fetch(self, value, size)));
}

static bool compare_exchange_any(size_t size, void *object, void *expected, const void *value,
                                 int order, int failure_order)
{
    model_thread_t *self = MODEL_ENTER();
    model_atomic_t access = any_access(self, size, object, order);

    return swap_if_equal(self, access, failure_order, expected, fetch(self, value, size));
}

static bool is_lock_free(size_t size)
{
    return size <= MODEL_WIDE;
}

const model_import_t model_wide_imports[] = {
    MODEL_IMPORT("__tsan_atomic128_load", load),
    MODEL_IMPORT("__tsan_atomic128_store", store),
    MODEL_IMPORT("__tsan_atomic128_exchange", exchange),
    MODEL_IMPORT("__tsan_atomic128_compare_exchange_val", compare_exchange_val),
    MODEL_IMPORT("__tsan_atomic128_compare_exchange_strong", compare_exchange_strong),
    MODEL_IMPORT("__tsan_atomic128_compare_exchange_weak", compare_exchange_weak),
    MODEL_IMPORT("__atomic_load", load_any),
    MODEL_IMPORT("__atomic_store", store_any),
    MODEL_IMPORT("__atomic_exchange", exchange_any),
    MODEL_IMPORT("__atomic_compare_exchange", compare_exchange_any),
    MODEL_IMPORT("__atomic_is_lock_free", is_lock_free),
    {NULL, NULL},
};
