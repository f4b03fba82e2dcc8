#include "run/profile/frames.h"

#include "run/profile/document.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SITE_FRAMES = 3
};

static bool contains_any(const char *text, const char *const *parts)
{
    while (*parts && !strcasestr(text, *parts))
        parts++;
    return *parts != NULL;
}

bool profile_is_system_module(const char *path)
{
    static const char *const modules[] = {"/libc.so", "/libstdc++.so", "/libc++.so", "/ld-linux",
                                          NULL};
    return contains_any(path, modules);
}

static bool is_library(const json_t *frame)
{
    const char *function = profile_text(frame, "function");
    const char *past_type = strstr(function, " std::");
    return strstr(profile_text(frame, "file"), "/include/c++/") ||
           strncmp(function, "std::", 5) == 0 ||
           (past_type && !memchr(function, '<', (size_t)(past_type - function))) ||
           strncmp(function, "__gthread", 9) == 0 || strcmp(function, "_start") == 0 ||
           profile_is_system_module(profile_text(frame, "module"));
}

profile_span_t profile_own_frames(const json_t *stack)
{
    profile_span_t span = {0, json_array_size(stack)};
    while (span.first < span.end && is_library(json_array_get(stack, span.first)))
        span.first++;
    if (span.first == span.end)
        return (profile_span_t){0, span.end};
    while (is_library(json_array_get(stack, span.end - 1)))
        span.end--;
    return span;
}

char *profile_frame_text(const json_t *frame)
{
    const char *file = profile_text(frame, "file");
    const char *slash = strrchr(file, '/');
    if (!*file)
        return cli_format("%s", profile_text(frame, "function"));
    return cli_format("%s (%s:%.0f)", profile_text(frame, "function"), slash ? slash + 1 : file,
                      profile_number(frame, "line"));
}

char *profile_stack_text(const json_t *stack, size_t most)
{
    profile_span_t span = profile_own_frames(stack);
    cli_strings parts = {0};
    for (size_t i = span.first; i < span.end && parts.count < most; i++) {
        char *part = profile_frame_text(json_array_get(stack, i));
        cli_strings_add(&parts, part);
        free(part);
    }
    char *text =
        parts.count > 0 ? cli_strings_join(&parts, " < ", " < ") : cli_format("an unknown place");
    cli_strings_free(&parts);
    return text;
}

/* "lock" alone would match "block" and "clock". */
static bool names_a_lock(const char *function)
{
    static const char *const words[] = {"mutex",  "condvar",  "cond_", "latch",
                                        "rwlock", "spinlock", "_lock", NULL};
    return contains_any(function, words) || strstr(function, "Lock") ||
           strncmp(function, "lock", 4) == 0;
}

char *profile_site_text(const json_t *stack)
{
    profile_span_t span = profile_own_frames(stack);
    size_t count = 1;
    while (count < MOST_SITE_FRAMES &&
           names_a_lock(profile_text(json_array_get(stack, span.first + count - 1), "function")))
        count++;
    return profile_stack_text(stack, count);
}
