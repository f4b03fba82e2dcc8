/* Resuming a thread, with its writes kept out of other threads' fingerprints. */
#include "runtime/fingerprint.h"

const model_event_t *model_resume(unsigned number, uint64_t reply)
{
    model_thread_t *thread = model_thread(number);

    if (model_has_ended(thread))
        return &thread->event;
    thread->reply = reply;
    if (thread->foreign.resumes_left == 0) {
        model_switch_to(thread);
    } else {
        model_foreign_before(thread);
        model_switch_to(thread);
        model_foreign_after(thread);
    }
    if (thread->event.kind == MODEL_PLAIN_WRITE)
        model_foreign_note(thread);
    return &thread->event;
}

const model_event_t *model_resume_spuriously(unsigned number)
{
    model_thread_t *thread = model_thread(number);

    thread->spurious = true;
    return model_resume(number, thread->event.expected);
}
