/* A contender that plsync-bench compiles when it runs, from the adapter ADAPTER_HEADER. */
#ifndef ADAPTER_HEADER
#define ADAPTER_HEADER "catalog/locks/tas.h"
#endif
#define ADAPTER_NAME "loadable"

#include ADAPTER_HEADER

#include "workloads/contender_template.h"
