/**
 * @file
 * Numbers as people read them. NaN, which stands for "not measured", becomes a dash.
 */
#ifndef CHARTS_NUMBER_H
#define CHARTS_NUMBER_H

/** Returned by value, so `report_number(x).text` lasts to the end of the full expression. */
typedef struct {
    char text[32];
} report_digits;

/** Three significant digits: "0.0123", "1.50", "45.2k", "120M". */
report_digits report_number(double value);

/** Likewise with a unit of time: "12.0 ns", "1.50 ms". */
report_digits report_nanoseconds(double ns);

/** "0.98×", "12.5×". */
report_digits report_ratio(double ratio);

#endif
