/* Stacks in a profile: arrays of frames, innermost first. */
#ifndef RUN_PROFILE_FRAMES_H
#define RUN_PROFILE_FRAMES_H

#include <jansson.h>
#include <stdbool.h>

/* Whether a file is the C or C++ library, or the dynamic linker. */
bool profile_is_system_module(const char *path);

/* The frames from `first` up to `end` are the program's: not the standard libraries' lock wrappers,
 * nor their start-up code. */
typedef struct {
    size_t first, end;
} profile_span_t;

profile_span_t profile_own_frames(const json_t *stack);

/* The caller frees the rest. "push (queue.c:12)". */
char *profile_frame_text(const json_t *frame);

/* At most `most` of the program's frames, on one line. */
char *profile_stack_text(const json_t *stack, size_t most);

/* The place that stands for a stack: its first frame, with the callers of what looks like a lock's
 * own class. */
char *profile_site_text(const json_t *stack);

#endif
