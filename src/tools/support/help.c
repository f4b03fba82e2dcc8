#include "support/options.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    PAGE_WIDTH = 80
};

static void print_usage(const char *forms)
{
    const char *lead = "Usage:";
    do {
        int length = (int)strcspn(forms, "\n");
        printf("%6s %s %.*s\n", lead, cli_program(), length, forms);
        lead = "or:";
        forms += length;
        forms += strspn(forms, "\n");
    } while (*forms);
}

static void print_block(const char *text)
{
    if (text && *text)
        printf("\n%s%s", text, text[strlen(text) - 1] == '\n' ? "" : "\n");
}

static void print_option(const char *name, const char *value, const char *help)
{
    int column = printf("  %s%s%s", name, value ? " " : "", value ? value : "");
    bool new_line = column + 2 > HELP_COLUMN;
    while (*help) {
        int length = (int)strcspn(help, " \n");
        if (new_line || column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        int gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        printf("%*s%.*s", gap, "", length, help);
        column += gap + length;
        new_line = help[length] == '\n';
        help += length;
        help += strspn(help, " \n");
    }
    putchar('\n');
}

void cli_print_help(const cli_command *command)
{
    print_usage(command->usage ? command->usage : "[OPTION]...");
    print_block(command->summary);
    if (command->option_count == 0 || command->options[0].name)
        printf("\nOptions:\n");
    for (size_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        if (!option->name)
            printf("\n%s:\n", option->help);
        else if (option->help)
            print_option(option->name, option->value, option->help);
    }
    print_option("-h, --help", NULL, "show this help");
    print_option("--version", NULL, "show the version");
    print_block(command->epilogue);
}
