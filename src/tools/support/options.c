#include "support/options.h"

#include "support/message.h"
#include "support/names.h"
#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void cli_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_vformat(format, arguments);
    va_end(arguments);
    cli_die(CLI_EXIT_USAGE, "%s\nTry '%s --help'.", text, cli_program());
}

static size_t find_choice(const cli_option *option, const char *text)
{
    cli_strings choices = {0};
    for (const char *const *choice = option->choices; *choice; choice++)
        cli_strings_add(&choices, *choice);
    char *what = cli_format("%s value", option->name);
    size_t index = cli_lookup(what, text, &choices);
    free(what);
    cli_strings_free(&choices);
    return index;
}

static void store_names(const cli_option *option, const char *text)
{
    size_t first_new = option->names->count;
    cli_parse_names(option->name, text, option->names);
    for (size_t i = first_new; option->choices && i < option->names->count; i++)
        find_choice(option, option->names->items[i]);
}

static void store(const cli_option *option, const char *text)
{
    if (option->text)
        *option->text = text;
    else if (option->texts)
        cli_strings_add(option->texts, text);
    else if (option->names)
        store_names(option, text);
    else if (option->number)
        *option->number = cli_parse_number(option->name, text, option->range);
    else if (option->numbers)
        cli_parse_numbers(option->name, text, option->range, option->numbers);
    else if (option->real)
        *option->real = cli_parse_real(option->name, text, option->range);
    else if (option->duration)
        *option->duration = cli_parse_duration(option->name, text, option->range);
    else if (option->size)
        *option->size = cli_parse_size(option->name, text, option->range);
    else if (option->choice)
        *option->choice = (int)find_choice(option, text);
}

/* The option that `word` names, or NULL. `*attached` receives a value that the word holds. */
static const cli_option *match(const cli_command *command, const char *word, const char **attached)
{
    for (size_t i = 0; i < command->option_count; i++) {
        const cli_option *option = &command->options[i];
        if (!option->name || strncmp(word, option->name, strlen(option->name)) != 0)
            continue;
        const char *rest = word + strlen(option->name);
        bool one_letter = option->name[1] != '-';
        if (*rest == '\0' || *rest == '=' || (one_letter && !option->flag)) {
            *attached = *rest ? rest + (*rest == '=') : NULL;
            return option;
        }
    }
    return NULL;
}

static _Noreturn void refuse_unknown(const cli_command *command, const char *word)
{
    cli_strings known = {0};
    cli_strings_add(&known, "--help");
    cli_strings_add(&known, "--version");
    for (size_t i = 0; i < command->option_count; i++)
        if (command->options[i].name && command->options[i].help)
            cli_strings_add(&known, command->options[i].name);
    char *name = cli_format("%.*s", (int)strcspn(word, "="), word);
    const char *nearest = cli_nearest(name, &known);
    if (nearest)
        cli_usage_error("unknown option '%.200s'; did you mean '%s'?", word, nearest);
    cli_usage_error("unknown option '%.200s'", word);
}

/* Handles the option in words[0] and returns how many words it took. */
static int take_option(const cli_command *command, char **words)
{
    const char *attached = NULL;
    const cli_option *option = match(command, words[0], &attached);
    if (!option)
        refuse_unknown(command, words[0]);
    if (option->given)
        *option->given = true;
    if (option->flag) {
        if (attached)
            cli_usage_error("%s takes no value", option->name);
        *option->flag = true;
        return 1;
    }
    /* In "--html --json" the value was forgotten; a file of that name is "--html=--json". */
    const char *value = attached ? attached : words[1];
    if (!value || !*value || (!attached && strncmp(value, "--", 2) == 0))
        cli_usage_error("%s needs a value: %s %s", option->name, option->name, option->value);
    store(option, value);
    return attached ? 1 : 2;
}

/* These two work whatever else is wrong with the command line. */
static void answer_help_or_version(const cli_command *command, int argc, char **argv)
{
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            cli_print_help(command);
        else if (strcmp(argv[i], "--version") == 0)
            printf("%s %s\n", cli_program(), cli_version());
        else
            continue;
        exit(cli_finish(CLI_EXIT_OK));
    }
}

static int first_operand(const cli_command *command, int argc, char **argv)
{
    int i = 1;
    while (i < argc && argv[i][0] == '-') {
        const char *attached = NULL;
        const cli_option *option = match(command, argv[i], &attached);
        i += option && !option->flag && !attached ? 2 : 1;
    }
    return i < argc ? i : argc;
}

void cli_parse(const cli_command *command, int argc, char **argv)
{
    answer_help_or_version(command, command->wraps ? first_operand(command, argc, argv) : argc,
                           argv);
    bool options_ended = false;
    for (int i = 1; i < argc;) {
        const char *word = argv[i];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
            i++;
        } else if (!options_ended && word[0] == '-' && word[1] != '\0') {
            i += take_option(command, &argv[i]);
        } else if (command->operands) {
            cli_strings_add(command->operands, word);
            options_ended |= command->wraps;
            i++;
        } else {
            cli_usage_error("unexpected argument '%.200s'", word);
        }
    }
}
