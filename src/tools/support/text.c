#include "support/text.h"

#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

char *cli_vformat(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = cli_alloc(size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *cli_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_vformat(format, arguments);
    va_end(arguments);
    return text;
}

/* The length of the UTF-8 sequence at `text`, or 0 if it is malformed, overlong or a surrogate. */
static size_t decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    if (*code < 0xc0 || *code > 0xf4)
        return 0;
    size_t length = *code < 0xe0 ? 2 : *code < 0xf0 ? 3 : 4;
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

static char *clean(const char *bytes, bool keep_controls)
{
    static const char replacement[] = "\xef\xbf\xbd";
    char *result = cli_alloc(strlen(bytes) + 1, strlen(replacement));
    char *end = result;
    while (*bytes) {
        uint32_t code = 0;
        size_t length = decode(bytes, &code);
        bool control = code < ' ' || (code >= 0x7f && code < 0xa0);
        if (length == 0 || (control && !keep_controls))
            end = stpcpy(end, replacement);
        else
            end = stpncpy(end, bytes, length);
        bytes += length ? length : 1;
    }
    return result;
}

char *cli_valid_utf8(const char *bytes)
{
    return clean(bytes, true);
}

char *cli_printable(const char *bytes)
{
    return clean(bytes, false);
}

/* The commands stay in the C locale so that numbers keep their point; wcwidth() needs UTF-8. */
static size_t columns_of(uint32_t code)
{
    static locale_t utf8;
    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!utf8)
        return 1;
    locale_t previous = uselocale(utf8);
    int columns = wcwidth((wchar_t)code);
    uselocale(previous);
    return columns < 0 ? 1 : (size_t)columns;
}

size_t cli_text_width(const char *text)
{
    size_t width = 0;
    while (*text) {
        uint32_t code = 0;
        size_t length = decode(text, &code);
        width += length > 1 ? columns_of(code) : 1;
        text += length ? length : 1;
    }
    return width;
}

void cli_strings_addf(cli_strings *list, const char *format, ...)
{
    list->items = cli_resize(list->items, list->count + 2, sizeof *list->items);
    va_list arguments;
    va_start(arguments, format);
    list->items[list->count++] = cli_vformat(format, arguments);
    va_end(arguments);
    list->items[list->count] = NULL;
}

void cli_strings_add(cli_strings *list, const char *text)
{
    cli_strings_addf(list, "%s", text);
}

void cli_strings_extend(cli_strings *list, const cli_strings *more)
{
    for (size_t i = 0; i < more->count; i++)
        cli_strings_add(list, more->items[i]);
}

bool cli_strings_contain(const cli_strings *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0)
            return true;
    return false;
}

char *cli_strings_join(const cli_strings *list, const char *separator, const char *last)
{
    size_t size = strlen(last) + 1;
    for (size_t i = 0; i < list->count; i++)
        size += strlen(list->items[i]) + strlen(separator);
    char *text = cli_alloc(size, 1);
    char *end = text;
    for (size_t i = 0; i < list->count; i++) {
        if (i > 0)
            end = stpcpy(end, i + 1 == list->count ? last : separator);
        end = stpcpy(end, list->items[i]);
    }
    return text;
}

void cli_strings_free(cli_strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (cli_strings){0};
}
