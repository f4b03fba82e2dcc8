#include "runtime/hooks/assembly.h"

#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"
#include "runtime/wide.h"

/* On x86 every load acquires and every store releases. */
static void carry_out(assembly_frame_t *frame)
{
    model_thread_t *self = model_enter(frame->return_address, &frame->frame);
    assembly_request_t *request = &frame->request;
    uint64_t value = model_peek((uintptr_t)request->scratch, request->size);
    model_atomic_t access = {request->address, request->size, MODEL_SEQ_CST};

    /* All of the subject's registers that matter are from here up. */
    self->registers = (uintptr_t)frame;
    if (request->action == ASSEMBLY_FENCE) {
        model_fence(self, request->detail);
        return;
    }
    if (request->action == ASSEMBLY_STORE) {
        access.order = MODEL_RELEASE;
        model_store(self, access, value);
        return;
    }
    if (request->action == ASSEMBLY_LOAD) {
        access.order = MODEL_ACQUIRE;
        value = model_load(self, access);
    } else {
        model_fence_update(self);
        value = request->action == ASSEMBLY_CAS
                    ? model_cas(self, access, MODEL_SEQ_CST,
                                model_peek((uintptr_t)&frame->rax, request->size), value)
                    : model_rmw(self, access, request->detail, value);
        request->scratch[0] = value; /* Where the fingerprint has them. */
        request->is_done = true;
        model_fence_update(self);
    }
    if (request->size == MODEL_WIDE)
        model_wide_bytes(value, request->scratch);
    else
        request->scratch[0] = value;
}

static void refuse_far_bit(void)
{
    model_fail(MODEL_ENTER(), MODEL_UNSUPPORTED,
               "inline assembly whose bit number lies outside its operand");
}

const model_import_t model_assembly_imports[] = {
    MODEL_IMPORT("pls_impl_model_far_bit", refuse_far_bit),
    MODEL_IMPORT("pls_impl_model_assembly", carry_out),
    {NULL, NULL},
};
