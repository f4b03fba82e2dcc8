/* syscall(), for a futex or a thread's id. */
#include "runtime/hooks/table.h"
#include "runtime/hooks/words.h"

#include <linux/futex.h>
#include <stdarg.h>
#include <sys/syscall.h>

static long futex_wait(model_thread_t *self, const uint32_t *object, uint32_t value,
                       const struct timespec *time)
{
    if (time != NULL && !model_read_time(self, time))
        return model_set_errno(self, EINVAL);
    switch (model_sleep(self, object, value, time != NULL)) {
    case MODEL_WOKEN:
    case MODEL_WOKEN_IN_ERROR:
        return 0;
    case MODEL_TIMED_OUT:
        return model_set_errno(self, time_out(self, time));
    case MODEL_CHANGED:
        return model_set_errno(self, EAGAIN);
    default:
        return model_set_errno(self, EINTR);
    }
}

static long futex(model_thread_t *self, va_list arguments)
{
    const uint32_t *object = va_arg(arguments, const uint32_t *);
    int operation = va_arg(arguments, int) & FUTEX_CMD_MASK;
    uint32_t value = va_arg(arguments, uint32_t);
    const struct timespec *time = va_arg(arguments, const struct timespec *);

    (void)va_arg(arguments, const void *);
    if ((operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAKE_BITSET) &&
        va_arg(arguments, uint32_t) == FUTEX_BITSET_MATCH_ANY)
        operation = operation == FUTEX_WAIT_BITSET ? FUTEX_WAIT : FUTEX_WAKE;
    /* The kernel wakes one if it is asked for fewer. */
    if (operation == FUTEX_WAKE)
        return model_wake(self, object, (int32_t)value < 1 ? 1 : value);
    if (operation != FUTEX_WAIT)
        model_fail(self, MODEL_UNSUPPORTED,
                   "futex operation %d; only waiting and waking are modelled", operation);
    self->event.tells_how = true;
    long result = futex_wait(self, object, value, time);
    self->event.tells_how = false;
    return result;
}

static long hook_gettid(void)
{
    return model_running->number + 1;
}

static long hook_syscall(long number, ...)
{
    model_thread_t *self = MODEL_ENTER();
    va_list arguments;

    if (number == SYS_gettid)
        return hook_gettid();
    if (number != SYS_futex)
        model_fail(self, MODEL_UNSUPPORTED, "syscall() number %ld; only futex is modelled", number);
    va_start(arguments, number);
    long result = futex(self, arguments);
    va_end(arguments);
    return result;
}

const model_import_t model_futex_imports[] = {
    MODEL_IMPORT("syscall", hook_syscall),
    MODEL_IMPORT("gettid", hook_gettid),
    {NULL, NULL},
};
