/*
 * Promises: stores and updates that take effect before the thread comes to them.
 *
 * A thread that takes an offer (buffering/offers.h) starts a proxy, a thread of the graph that has
 * no code and makes that one access. When the thread comes to the access, it joins the proxy in
 * place of making it. So the graph has no cycle, and the search needs no change. An execution
 * counts only once all its promises are fulfilled, and the model allows it with each access back in
 * its place.
 */
#ifndef CHECK_EXPLORE_PROMISES_H
#define CHECK_EXPLORE_PROMISES_H

#include "check/explore/execution.h"

/* Describes a proxy's next event, or the offer that a thread has yet to decide on. False if
 * neither. */
bool promises_describe(const execution_t *execution, event_t *event);

/* Turns the access that a thread is about to make into a ROLE_FULFIL, if it has promised it. */
void promises_substitute(const execution_t *execution, event_t *event);

/* Takes account of a ROLE_OFFER, or of an event of a proxy. */
void promises_perform(execution_t *execution, event_id id);

/* Takes account of the first event of a call. False, with the thread stopped, if it cannot go on.
 */
bool promises_begin_call(execution_t *execution, const event_t *event);

/* Whether the execution so far can happen: it has kept its promises, and the model allows it. */
bool promises_are_kept(const execution_t *execution);

/* For a complete execution. Other promises may have led to the same one before. */
bool promises_is_new(execution_t *execution);

#endif
