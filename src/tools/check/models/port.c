#include "check/models/port.h"

#include <plsync/label.h>

static const port_row_t *table_of(const port_t *port, const event_t *event)
{
    if (!event_is_access(event))
        return port->fence;
    if (event_is_update(event))
        return port->update;
    return event->kind == EVENT_READ ? port->load : port->store;
}

static bool port_is_nonsync(const port_t *port, const event_t *event)
{
    return event->label == PLS_NONSYNC && event->order == MODEL_SEQ_CST &&
           table_of(port, event)[PORT_NONSYNC].text;
}

model_order_t port_order(const port_t *port, const event_t *event)
{
    return port_is_nonsync(port, event) ? MODEL_RELAXED : event->order;
}

const port_row_t *port_row_for(const port_t *port, const event_t *event, model_order_t order)
{
    const port_row_t *table = table_of(port, event);
    if (table[order].text)
        return &table[order];
    /* A load cannot release, nor a store acquire. */
    model_order_t half = event->kind == EVENT_READ ? MODEL_ACQUIRE : MODEL_RELEASE;
    return &table[order == MODEL_ACQ_REL && table[half].text ? half : MODEL_RELAXED];
}

const port_row_t *port_row(const port_t *port, const event_t *event)
{
    if (port_is_nonsync(port, event))
        return &table_of(port, event)[PORT_NONSYNC];
    return port_row_for(port, event, event->order);
}
