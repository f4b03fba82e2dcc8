#include "run/report/flame.h"

#include "charts/number.h"
#include "charts/svg.h"
#include "run/profile/document.h"
#include "run/profile/frames.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROW_HEIGHT = 20,
    DEEPEST = 48,
    LEAST_LABELED_WIDTH = 40,
    PADDING = 4
};

/* A node has `ns`, and `children` by their names. Returns the child. */
static json_t *add_child(json_t *node, const char *name, double ns)
{
    json_t *children = json_object_get(node, "children");
    if (!json_object_get(children, name))
        json_object_set_new(children, name, json_pack("{s{}}", "children"));
    json_t *child = json_object_get(children, name);
    json_object_set_new(child, "ns", json_real(profile_number(child, "ns") + ns));
    return child;
}

/* Returns the rows that a node's children take, and draws them unless `out` is null. */
static int draw_children(FILE *out, json_t *node, double x, int row, double scale)
{
    int rows = 0;
    const char *name = NULL;
    json_t *child = NULL;
    json_object_foreach(json_object_get(node, "children"), name, child)
    {
        double ns = profile_number(child, "ns"), width = ns * scale;
        if (width >= 1 && out) {
            svg_tip_begin(out, "%s: %s, %.1f%%", name, report_nanoseconds(ns).text,
                          100 * width / SVG_WIDTH);
            svg_rect(out,
                     row == 0  ? "heat3"
                     : row % 2 ? "heat1"
                               : "heat2",
                     x, row * ROW_HEIGHT, fmax(width - 1, 0.5), ROW_HEIGHT - 1);
            if (width >= LEAST_LABELED_WIDTH)
                svg_text(out, "", x + PADDING, (row + 0.5) * ROW_HEIGHT, width - 2 * PADDING, name);
            svg_group_end(out);
        }
        int below = width >= 1 ? 1 + draw_children(out, child, x, row + 1, scale) : 0;
        rows = below > rows ? below : rows;
        x += width;
    }
    return rows;
}

void flame_draw(FILE *out, const json_t *locks, const char *key, const char *title,
                const char *subtitle)
{
    json_t *root = json_pack("{s{}}", "children");
    double total = 0;
    for (size_t i = 0; i < json_array_size(locks); i++) {
        const json_t *lock = json_array_get(locks, i), *entries = json_object_get(lock, key);
        for (size_t j = 0; j < json_array_size(entries); j++) {
            const json_t *stack = json_object_get(json_array_get(entries, j), "stack");
            double ns = profile_number(json_array_get(entries, j), "wait_ns");
            json_t *node = add_child(root, profile_text(lock, "name"), ns);
            profile_span_t span = profile_own_frames(stack);
            for (int depth = 0; span.end > span.first && depth < DEEPEST; depth++) {
                char *frame = profile_frame_text(json_array_get(stack, --span.end));
                node = add_child(node, frame, ns);
                free(frame);
            }
            total += ns;
        }
    }
    if (total > 0) {
        svg_figure_begin(out, title, subtitle, "scroll");
        svg_begin(out, SVG_WIDTH, ROW_HEIGHT * draw_children(NULL, root, 0, 0, SVG_WIDTH / total),
                  title);
        draw_children(out, root, 0, 0, SVG_WIDTH / total);
        svg_end(out);
        svg_figure_end(out);
    }
    json_decref(root);
}
