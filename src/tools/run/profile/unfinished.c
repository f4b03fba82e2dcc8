#include "run/profile/unfinished.h"

static uint64_t since(uint64_t from_ns, uint64_t now_ns)
{
    return now_ns > from_ns ? now_ns - from_ns : 0;
}

static const record_use_t *hold_awaited_by(const record_thread_t *waiter)
{
    for (uint32_t number = 1; number <= record_last(record->thread_count, RECORD_THREADS);
         number++) {
        const record_thread_t *thread = &record->threads[number];
        for (uint32_t i = 0;
             thread->process == waiter->process && i < thread->held_count && i < RECORD_HELD; i++)
            if (thread->held[i].object == waiter->waiting.object)
                return &thread->held[i];
    }
    return NULL;
}

static void visit(const record_thread_t *thread, uint64_t now_ns, profile_sink_t *sink,
                  void *context)
{
    record_use_t wait = thread->waiting;
    uint32_t row = record_row_of(wait.identity);
    if (wait.object) {
        sink(context,
             (record_event_t){CELL_UNFINISHED, row, wait.stack, 1, since(wait.since_ns, now_ns)});
        const record_use_t *hold =
            record->rows[row].kind < KIND_CONDITION ? hold_awaited_by(thread) : NULL;
        if (hold)
            sink(context, (record_event_t){
                              CELL_HOLDER, row, hold->stack, 1,
                              since(wait.since_ns > hold->since_ns ? wait.since_ns : hold->since_ns,
                                    now_ns)});
    }
    for (uint32_t i = 0; i < thread->held_count && i < RECORD_HELD; i++) {
        record_use_t hold = thread->held[i];
        if (hold.object)
            sink(context, (record_event_t){hold.reading ? CELL_READ_HOLDS : CELL_HOLDS,
                                           record_row_of(hold.identity), 0, 1,
                                           since(record_start_of(&hold), now_ns)});
    }
}

void profile_visit_unfinished(uint64_t now_ns, profile_sink_t *sink, void *context)
{
    for (uint32_t number = 1; number <= record_last(record->thread_count, RECORD_THREADS); number++)
        visit(&record->threads[number], now_ns, sink, context);
}

static void add_to_record(void *thread, record_event_t event)
{
    record_add(thread, event);
}

/* A process's threads do not all end at once, so a hold is kept for a while for its waiters. */
void profile_settle_ended_threads(uint64_t now_ns)
{
    static uint64_t ended_ns[RECORD_THREADS];
    static bool is_due[RECORD_THREADS];
    uint32_t last = record_last(record->thread_count, RECORD_THREADS);
    for (uint32_t number = 1; number <= last; number++) {
        record_thread_t *thread = &record->threads[number];
        if (!record_thread_has_ended(number) || (!thread->waiting.object && !thread->held_count))
            continue;
        is_due[number] = ended_ns[number] != 0;
        if (is_due[number])
            visit(thread, ended_ns[number], add_to_record, thread);
        ended_ns[number] = is_due[number] ? 0 : now_ns;
    }
    for (uint32_t number = 1; number <= last; number++) {
        if (is_due[number]) {
            record->threads[number].waiting.object = NULL;
            record->threads[number].held_count = 0;
        }
        is_due[number] = false;
    }
}
