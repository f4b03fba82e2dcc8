#include "charts/number.h"

#include <math.h>
#include <stdio.h>

static report_digits three_digits(double value, const char *suffix)
{
    report_digits digits = {"–"};
    if (!isfinite(value))
        return digits;
    double size = fabs(value);
    /* The bounds allow for rounding: 9.996 is "10.0", not "10.00". */
    int decimals = size == 0 || size >= 99.95 ? 0 : size >= 9.995 ? 1 : 2;
    if (size >= 1e6 || (size > 0 && size < 0.9995))
        snprintf(digits.text, sizeof digits.text, "%#.3g%s", value, suffix);
    else
        snprintf(digits.text, sizeof digits.text, "%.*f%s", decimals, value, suffix);
    return digits;
}

static report_digits scaled(double value, const char *const suffixes[static 4])
{
    int step = 0;
    for (; step < 3 && fabs(value) >= 999.5; step++)
        value /= 1000;
    return three_digits(value, suffixes[step]);
}

report_digits report_number(double value)
{
    return scaled(value, (const char *const[]){"", "k", "M", "G"});
}

report_digits report_nanoseconds(double ns)
{
    return scaled(ns, (const char *const[]){" ns", " µs", " ms", " s"});
}

report_digits report_ratio(double ratio)
{
    if (!(ratio >= 0.01 && ratio < 1))
        return three_digits(ratio, "×");
    report_digits digits;
    snprintf(digits.text, sizeof digits.text, "%.2f×", ratio);
    return digits;
}
