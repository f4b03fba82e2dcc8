/* The files under assets/, embedded at build time as lines that end with a null pointer. */
#ifndef CHARTS_ASSETS_H
#define CHARTS_ASSETS_H

extern const char *const asset_page_html[];
extern const char *const asset_page_css[];
extern const char *const asset_chart_css[];

#endif
