#include "support/user_file.h"

#include "support/cleanup.h"
#include "support/input.h"
#include "support/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define SIZE_LIMIT (4 * CLI_MEBIBYTE)
/* `#include "../x.h"` looks above the copy first. That must not reach the shared $TMPDIR. */
#define PRIVATE_DEPTH 6

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static char *result_name(const char *path)
{
    char *name = cli_printable(strcmp(path, "-") == 0 ? "stdin" : base_name(path));
    size_t length = strlen(name);
    if (length > 2 && strcmp(name + length - 2, ".c") == 0)
        name[length - 2] = '\0';
    return name;
}

/* The inside of a C string literal. '?' is escaped against trigraphs. */
static char *escape_literal(const char *text)
{
    char *literal = cli_alloc(strlen(text) + 1, 2);
    for (char *end = literal; *text; text++) {
        if (strchr("\"\\?", *text))
            *end++ = '\\';
        *end++ = *text;
    }
    return literal;
}

static bool is_cxx(const char *path)
{
    static const char *const extensions[] = {".cpp", ".cc", ".cxx", ".c++", ".C"};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < CLI_COUNT(extensions); i++)
        if (strcmp(extension, extensions[i]) == 0)
            return true;
    return false;
}

static const char *write_copy(const cli_user_file *file)
{
    static unsigned serial;
    char directory[2 * PRIVATE_DEPTH + 1] = "";
    for (char *end = directory; end < directory + sizeof directory - 1;) {
        end = stpcpy(end, "u/");
        mkdir(cli_temp_path("%s", directory), 0700);
    }
    char *printable = cli_printable(file->path);
    char *literal = escape_literal(printable);
    /* Two newlines, in case the text ends in a backslash. */
    char *contents = cli_format("#line 1 \"%s\"\n%s\n\n", literal, file->text);
    char *name =
        cli_format("%splsync-user-%u.%s", directory, ++serial, is_cxx(file->path) ? "cpp" : "c");
    const char *copy = cli_temp_write(name, contents);
    free(name);
    free(contents);
    free(literal);
    free(printable);
    return copy;
}

void cli_user_file_open(cli_user_file *file, const char *path)
{
    file->path = path;
    file->text = cli_read_text(path, SIZE_LIMIT);
    file->name = result_name(path);
    file->copy = write_copy(file);
}

static void add_quote_directory(cli_strings *arguments, const char *path)
{
    /* "./" keeps a leading '-', '@' or '=' from meaning anything to the compiler. */
    cli_strings_add(arguments, "-iquote");
    cli_strings_addf(arguments, "%s%.*s", path[0] == '/' ? "" : "./", (int)(base_name(path) - path),
                     path);
}

void cli_user_file_add_flags(const cli_user_file *file, const char *macro, cli_strings *arguments)
{
    add_quote_directory(arguments, file->path);
    if (!macro)
        return;
    add_quote_directory(arguments, file->copy);
    cli_strings_addf(arguments, "-D%s=\"%s\"", macro, base_name(file->copy));
}

void cli_user_file_free(cli_user_file *file)
{
    free(file->name);
    free(file->text);
    *file = (cli_user_file){0};
}
