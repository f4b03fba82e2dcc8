#include "check/analyses/labels/labels.h"

#include "check/analyses/labels/evidence.h"

#include <inttypes.h>
#include <stdlib.h>

/* Labels are defined with no regard to orders, so a race that remains is a plain access's. */
static void make_seq_cst(void *context, unsigned thread, model_event_t *call)
{
    (void)thread;
    inquiry_t *inquiry = context;
    sites_add(&inquiry->labeling->sites, call);
    call->order = call->failure_order = MODEL_SEQ_CST;
}

/* The trace shows each access with the order that its label gives it. */
static void restore_orders(const labeling_t *labeling, const execution_t *execution, trace_t *trace)
{
    for (trace_row_t *row = trace->rows; row < trace->rows + trace->row_count; row++)
        if (row->order && row->label)
            row->order = order_name(
                labeling->sites.items[sites_find(&labeling->sites, execution->steps[row->step].pc)]
                    .order);
}

static bool gather(void *context, execution_t *execution)
{
    inquiry_t *inquiry = context;
    evidence_gather(inquiry, execution);
    if (inquiry->shows_fault) {
        inquiry->labeling->witness = trace_build(execution, inquiry->shown, 2, false);
        restore_orders(inquiry->labeling, execution, inquiry->labeling->witness);
    }
    return true;
}

void labeling_examine(labeling_t *labeling, const char *subject, search_config_t config)
{
    inquiry_t inquiry = {.labeling = labeling};
    config.model = &sc_model;
    config.title = subject;
    config.keep_failed_rounds = labeling->level < 3;
    config.context = &inquiry;
    config.adjust = make_seq_cst;
    config.on_execution = gather;
    search_result_t result;
    search_run(&config, &result);
    /* "Passed" would read as a verdict on the labels, which comes after the last subject. */
    if (result.verdict == VERDICT_PASSED && !labeling->report->document)
        printf("%s: searched all %" PRIu64 " of its sc executions\n", subject, result.executions);
    else
        report_result(labeling->report, subject, &result);
    labeling->plain_race |= result.fault == FAULT_RACE || result.fault == FAULT_EXCLUSION;
    search_result_free(&result);
    inquiry_free(&inquiry);
    sites_forget_pcs(&labeling->sites);
}

void labeling_free(labeling_t *labeling)
{
    for (int32_t i = 0; i < labeling->evidence_count; i++)
        free(labeling->evidence[i].variable);
    free(labeling->evidence);
    cli_strings_free(&labeling->warnings);
    trace_free(labeling->witness);
    sites_free(&labeling->sites);
}
