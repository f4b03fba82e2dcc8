/* The functions that arch/model.h and prelude.h declare. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

static void label(unsigned value)
{
    model_running->next_label = (int)value;
}

static void weak(bool is_weak)
{
    model_running->next_weak = is_weak;
}

static bool unless_spurious(bool succeeded)
{
    return succeeded && !model_running->spurious;
}

static void fence_update(void)
{
    model_fence_update(MODEL_ENTER());
}

static void assume(int condition)
{
    if (!condition)
        model_end(MODEL_ENTER(), MODEL_ASSUMED, 0);
}

static void wait_start(void)
{
    (void)model_stop(MODEL_ENTER(), MODEL_WAIT_START);
}

static void wait_again(unsigned spins)
{
    model_wait(MODEL_ENTER(), spins);
}

static void pause_once(void)
{
    model_pause(MODEL_ENTER(), 1, 0);
}

static void delay(unsigned spins)
{
    model_pause(MODEL_ENTER(), spins, 0);
}

static unsigned sleep_on(const volatile void *word, uint32_t expected, bool timed)
{
    return model_sleep(MODEL_ENTER(), word, expected, timed);
}

static unsigned wake(const volatile void *word, unsigned count)
{
    return model_wake(MODEL_ENTER(), word, count);
}

static void heavy_fence(void)
{
    (void)model_stop(MODEL_ENTER(), MODEL_HEAVY_FENCE);
}

static unsigned current_socket(void)
{
    return (unsigned)model_stop(MODEL_ENTER(), MODEL_SOCKET);
}

static uint64_t mark(unsigned tag, uint64_t value)
{
    model_thread_t *self = MODEL_ENTER();

    self->event.expected = tag;
    self->event.value = value;
    return model_stop(self, MODEL_MARK);
}

const model_import_t model_backend_imports[] = {
    MODEL_IMPORT("pls_impl_model_label", label),
    MODEL_IMPORT("pls_impl_model_weak", weak),
    MODEL_IMPORT("pls_impl_model_unless_spurious", unless_spurious),
    MODEL_IMPORT("pls_impl_model_fence_update", fence_update),
    MODEL_IMPORT("pls_impl_model_assume", assume),
    MODEL_IMPORT("__VERIFIER_assume", assume),
    MODEL_IMPORT("pls_impl_model_wait_start", wait_start),
    MODEL_IMPORT("pls_impl_model_wait", wait_again),
    MODEL_IMPORT("pls_impl_model_pause", pause_once),
    MODEL_IMPORT("pls_impl_model_hint_once", pause_once),
    MODEL_IMPORT("pls_impl_model_delay", delay),
    MODEL_IMPORT("pls_impl_model_sleep", sleep_on),
    MODEL_IMPORT("pls_impl_model_wake", wake),
    MODEL_IMPORT("pls_impl_model_heavy_fence", heavy_fence),
    MODEL_IMPORT("pls_impl_model_socket", current_socket),
    MODEL_IMPORT("pls_impl_model_mark", mark),
    {NULL, NULL},
};
