#ifndef SUPPORT_STATISTICS_H
#define SUPPORT_STATISTICS_H

#include <stddef.h>

/* NaN if there are no values. */
double median(const double *values, size_t count);

/* Where the middle value is, or the lower of the middle two. `count` is at least 1. */
size_t median_index(const double *values, size_t count);

#endif
