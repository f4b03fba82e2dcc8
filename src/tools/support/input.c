#include "support/input.h"

#include "support/message.h"
#include "support/values.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static _Noreturn void refuse(const char *path, const char *cause)
{
    cli_die(CLI_EXIT_USAGE, "cannot read '%s': %s", path, cause);
}

/* Without a byte-order mark, wide encodings show as zero bytes between ASCII characters. */
static bool is_wide_encoding(const char *bytes, size_t size)
{
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
        return true;
    if (size < 4)
        return false;
    return memcmp(bytes, "\0\0\xfe\xff", 4) == 0 ||
           (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) ||
           (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]);
}

/* Checks as it goes, so that an endless device is refused at once. */
static char *read_checked(FILE *stream, const char *path, size_t limit)
{
    char *bytes = NULL;
    size_t size = 0;
    for (size_t capacity = 1 << 16; !bytes || !feof(stream); capacity *= 2) {
        capacity = capacity > limit ? limit + 1 : capacity;
        bytes = cli_resize(bytes, capacity + 1, 1);
        size += fread(bytes + size, 1, capacity - size, stream);
        bytes[size] = '\0';
        if (ferror(stream))
            refuse(path, errno == EISDIR ? "it is a directory" : strerror(errno));
        if (is_wide_encoding(bytes, size))
            refuse(path, "it is encoded as UTF-16 or UTF-32; save it as UTF-8");
        if (strlen(bytes) != size)
            refuse(path, "it is not a text file (it holds zero bytes)");
        if (size > limit)
            refuse(path, cli_format("it is larger than the limit of %g MiB",
                                    (double)limit / CLI_MEBIBYTE));
    }
    return bytes;
}

static void normalize(char *text)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    const char *from = text;
    while (strncmp(from, byte_order_mark, strlen(byte_order_mark)) == 0)
        from += strlen(byte_order_mark);
    for (; *from; from++) {
        if (*from != '\r')
            *text++ = *from;
        else if (from[1] != '\n')
            *text++ = '\n';
    }
    *text = '\0';
}

char *cli_read_text(const char *path, size_t limit)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        refuse(path, strerror(errno));
    char *text = read_checked(stream, path, limit);
    if (stream != stdin)
        fclose(stream);
    normalize(text);
    return text;
}
