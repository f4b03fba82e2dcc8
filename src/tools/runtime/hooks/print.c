/*
 * <stdio.h>. Each call reads what the real one does. Output is dropped: a program is replayed many
 * times, and mostly in part.
 */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Takes the arguments of the conversion after a '%', and returns its last character. */
static const char *read_conversion(model_thread_t *self, const char *at, va_list *arguments)
{
    size_t precision = SIZE_MAX;

    for (; *at != '\0' && strchr("-+ #'0123456789.*hlLqjzt", *at) != NULL; at++) {
        int given = *at == '*' ? va_arg(*arguments, int) : 0;
        if (*at == '.')
            precision = strtoul(at + 1, NULL, 10);
        else if (*at == '*' && at[-1] == '.')
            precision = given < 0 ? SIZE_MAX : (size_t)given;
    }
    if (*at == '\0' || strchr("diouxXcpaAeEfFgGsm%", *at) == NULL || (*at == 's' && at[-1] == 'l'))
        model_fail(self, MODEL_UNSUPPORTED, "'%c' in a format for printf()",
                   *at != '\0' ? *at : '%');
    if (*at == 's') {
        const char *text = va_arg(*arguments, const char *);
        (void)model_read_string(self, text, text != NULL ? precision : 0);
    } else if (strchr("diouxXcp", *at) != NULL) { /* NOLINTNEXTLINE(bugprone-branch-clone) */
        (void)va_arg(*arguments, long);
    } else if (at[-1] == 'L') {
        (void)va_arg(*arguments, long double);
    } else if (*at != '%' && *at != 'm') {
        (void)va_arg(*arguments, double);
    }
    return at;
}

/* With a `size` of 0 it only reads, and measures. */
static CLI_PRINTF(4, 0) int format_into(model_thread_t *self, char *to, size_t size,
                                        const char *format, va_list arguments)
{
    va_list again;

    (void)model_read_string(self, format, SIZE_MAX);
    va_copy(again, arguments);
    for (const char *at = format; (at = strchr(at, '%')) != NULL; at++)
        at = read_conversion(self, at + 1, &again);
    va_end(again);
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0 || size == 0)
        return length;
    if ((size_t)length < size)
        size = (size_t)length + 1;
    model_write(self, to, size);
    return vsnprintf(to, size, format, arguments);
}

#define FORMAT_INTO(to, size)                                             \
    va_list arguments;                                                    \
    va_start(arguments, format);                                          \
    int length = format_into(MODEL_ENTER(), to, size, format, arguments); \
    va_end(arguments);                                                    \
    return length

static CLI_PRINTF(3, 4) int hook_snprintf(char *to, size_t size, const char *format, ...)
{
    FORMAT_INTO(to, size);
}

static CLI_PRINTF(2, 3) int hook_sprintf(char *to, const char *format, ...)
{
    FORMAT_INTO(to, SIZE_MAX);
}

static CLI_PRINTF(1, 2) int hook_printf(const char *format, ...)
{
    FORMAT_INTO(NULL, 0);
}

static CLI_PRINTF(2, 3) int hook_fprintf(const void *stream, const char *format, ...)
{
    (void)stream;
    FORMAT_INTO(NULL, 0);
}

static CLI_PRINTF(3, 0) int hook_vsnprintf(char *to, size_t size, const char *format,
                                           va_list arguments)
{
    return format_into(MODEL_ENTER(), to, size, format, arguments);
}

static CLI_PRINTF(1, 0) int hook_vprintf(const char *format, va_list arguments)
{
    return format_into(MODEL_ENTER(), NULL, 0, format, arguments);
}

static CLI_PRINTF(2, 0) int hook_vfprintf(const void *stream, const char *format, va_list arguments)
{
    (void)stream;
    return format_into(MODEL_ENTER(), NULL, 0, format, arguments);
}

static int hook_puts(const char *text)
{
    return (int)model_read_string(MODEL_ENTER(), text, SIZE_MAX) + 1;
}

static void hook_perror(const char *text)
{
    (void)model_read_string(MODEL_ENTER(), text, text != NULL ? SIZE_MAX : 0);
}

static int hook_putc(int byte)
{
    return (unsigned char)byte;
}

static size_t hook_fwrite(const void *from, size_t size, size_t count)
{
    model_read_to_copy(MODEL_ENTER(), from, size * count);
    return count;
}

static int succeed(void)
{
    return 0;
}

static void *insert_value(void *stream)
{
    return stream;
}

static void *insert_text(void *stream, const char *text)
{
    (void)model_read_string(MODEL_ENTER(), text, SIZE_MAX);
    return stream;
}

const model_import_t model_print_imports[] = {
    MODEL_IMPORT("printf", hook_printf),
    MODEL_IMPORT("fprintf", hook_fprintf),
    MODEL_IMPORT("sprintf", hook_sprintf),
    MODEL_IMPORT("snprintf", hook_snprintf),
    MODEL_IMPORT("vprintf", hook_vprintf),
    MODEL_IMPORT("vfprintf", hook_vfprintf),
    MODEL_IMPORT("vsnprintf", hook_vsnprintf),
    MODEL_IMPORT("puts", hook_puts),
    MODEL_IMPORT("perror", hook_perror),
    MODEL_IMPORT("putc", hook_putc),
    MODEL_IMPORT("fwrite", hook_fwrite),
    MODEL_IMPORT("fputs", hook_puts),
    MODEL_IMPORT("fputc", hook_putc),
    MODEL_IMPORT("putchar", hook_putc),
    MODEL_IMPORT("fflush", succeed),
    MODEL_IMPORT("setbuf", succeed),
    MODEL_IMPORT("setvbuf", succeed),
    MODEL_IMPORT("_ZNSt8ios_base4InitC1Ev", succeed),
    MODEL_IMPORT("_ZNSt8ios_base4InitD1Ev", succeed),
    MODEL_IMPORT("operator<<", insert_value),
    MODEL_IMPORT("operator<<(const char *)", insert_text),
    {NULL, NULL},
};
