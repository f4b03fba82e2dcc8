/* The arithmetic of read-modify-writes. */
#include "runtime/model.h"

enum {
    BYTE_BITS = 8
};

static uint64_t apply(model_operation_t operation, uint64_t old, uint64_t operand)
{
    switch (operation) {
    case MODEL_ADD:
        return old + operand;
    case MODEL_SUB:
        return old - operand;
    case MODEL_AND:
        return old & operand;
    case MODEL_OR:
        return old | operand;
    case MODEL_XOR:
        return old ^ operand;
    case MODEL_NAND:
        return ~(old & operand);
    case MODEL_NEGATE:
        return -old;
    case MODEL_EXCHANGE:
    default:
        return operand;
    }
}

uint64_t model_written_value(const model_event_t *event, uint64_t old)
{
    if (event->kind != MODEL_RMW || event->operation == MODEL_EXCHANGE)
        return event->value;
    return apply(event->operation, old, event->value) &
           (UINT64_MAX >> (BYTE_BITS * (sizeof old - event->size)));
}
