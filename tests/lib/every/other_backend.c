#ifndef PLS_BACKEND_C11
#define PLS_BACKEND_C11
#endif
#include "other_backend.h"

void count_under_mcs_on_c11(struct locked_counter *counter)
{
    count_under_mcs(counter);
}
