#include "support/statistics.h"

#include <math.h>

/* The index of the value that sorting would put at `rank`. The lists are short. */
static size_t index_of_rank(const double *values, size_t count, size_t rank)
{
    for (size_t i = 0; i < count; i++) {
        size_t before = 0;
        for (size_t j = 0; j < count; j++)
            before += values[j] < values[i] || (values[j] == values[i] && j < i);
        if (before == rank)
            return i;
    }
    return 0;
}

size_t median_index(const double *values, size_t count)
{
    return index_of_rank(values, count, (count - 1) / 2);
}

double median(const double *values, size_t count)
{
    if (count == 0)
        return NAN;
    return (values[median_index(values, count)] + values[index_of_rank(values, count, count / 2)]) /
           2;
}
