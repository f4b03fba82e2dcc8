/* --port: the instructions that each model's processor runs for a label or an order. */
#ifndef CHECK_ANALYSES_PORTS_H
#define CHECK_ANALYSES_PORTS_H

#include "check/output/report.h"

/* Reports each chosen model's whole table. */
void ports_report_tables(report_t *report);

/* Reports the row of each access and fence that the open subject makes. */
void ports_report_sites(report_t *report, const char *subject, search_config_t config);

#endif
