/*
 * Ports: the instructions that a model's processor runs for each C11 order.
 *
 * A label has the row of the order that label.h gives it, unless the port has a row for the label.
 */
#ifndef CHECK_MODELS_PORT_H
#define CHECK_MODELS_PORT_H

#include "check/graph/graph.h"

/* The sets are of candidate.h's constants. Only a model that has axioms needs them. */
typedef struct {
    const char *text;
    uint32_t before;      /* The fence before the access, or the fence itself; or 0. */
    uint32_t read, write; /* What the access is, besides a read or a write. */
    uint32_t after;
} port_row_t;

/* Each order has its model_order_t as an index. One that has no row is as relaxed. */
enum {
    PORT_NONSYNC = MODEL_SEQ_CST + 1,
    PORT_ROWS
};

typedef struct {
    port_row_t load[PORT_ROWS], store[PORT_ROWS], update[PORT_ROWS], fence[PORT_ROWS];
} port_t;

/* The event's order, less what its label gives up under the port. */
model_order_t port_order(const port_t *port, const event_t *event);

/* The row of an access or a fence, were it to have this order. */
const port_row_t *port_row_for(const port_t *port, const event_t *event, model_order_t order);

/* The row of an access or a fence. */
const port_row_t *port_row(const port_t *port, const event_t *event);

#endif
