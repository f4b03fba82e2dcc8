/* The files under assets/, embedded at build time as lines that end with a null pointer. */
#ifndef CHARTS_ASSETS_H
#define CHARTS_ASSETS_H

extern const char *const report_page_html[];
extern const char *const report_page_css[];
extern const char *const report_chart_css[];

#endif
