/* A command that uses every shared habit and prints what it understood, for test_cli.py. */
#include "support/cli.h"

#include <stdlib.h>
#include <unistd.h>

static struct {
    cli_strings locks, files, operands;
    cli_numbers threads;
    uint64_t seed, time_ns, bytes;
    double share;
    int model;
    const char *output, *lock_file;
    bool sources, wait, defer, run;
} settings;

static const char *const models[] = {"sc", "tso", "rc11", NULL};
static const char *const locks[] = {"tas", "ttas", "ticket", "mcs", NULL};

static const cli_option options[] = {
    {.help = "Values"},
    {"--lock", "NAME[,NAME]", "locks", .names = &settings.locks, .choices = locks},
    {"--threads", "N[,N]", "counts", .numbers = &settings.threads, .range = {1, 100000, 0}},
    {"--seed", "N", "any number", .number = &settings.seed, .range = {0, INT64_MAX, 0}},
    {"--time", "TIME", "a time", .duration = &settings.time_ns,
     .range = {CLI_MILLISECOND, 3600 * CLI_SECOND, CLI_SECOND}},
    {"--memory", "SIZE", "a size", .size = &settings.bytes,
     .range = {1, 4096 * CLI_MEBIBYTE, CLI_MEBIBYTE}},
    {"--share", "X", "a fraction", .real = &settings.share, .range = {0, 1, 0}},
    {"--model", "NAME", "a model", .choice = &settings.model, .choices = models},
    {"-I", "DIR", "a path", .texts = &settings.files},
    {.help = "Actions"},
    {"--output", "FILE", "write here", .text = &settings.output},
    {"--lock-file", "FILE",
     "compile a file that defines ANSWER into a program that prints it, then run that program",
     .text = &settings.lock_file},
    {"--sources", NULL, "print where the sources are", .flag = &settings.sources},
    {"--run", NULL, "run the operands for --time", .flag = &settings.run},
    {"--wait", NULL, "wait for a signal with the output half written", .flag = &settings.wait},
    {"--defer", NULL, NULL, .flag = &settings.defer},
};

static json_t *describe(void)
{
    json_t *threads = json_array();
    for (size_t i = 0; i < settings.threads.count; i++)
        json_array_append_new(threads, json_integer((json_int_t)settings.threads.items[i]));
    json_t *result =
        json_pack("{so sI sI sI sf si}", "threads", threads, "seed", (json_int_t)settings.seed,
                  "time", (json_int_t)settings.time_ns, "memory", (json_int_t)settings.bytes,
                  "share", settings.share, "model", settings.model);
    const char *keys[] = {"locks", "files", "operands"};
    const cli_strings *lists[] = {&settings.locks, &settings.files, &settings.operands};
    for (size_t i = 0; i < CLI_COUNT(keys); i++) {
        char *joined = cli_strings_join(lists[i], "|", "|");
        json_object_set_new(result, keys[i], cli_json_string(joined));
        free(joined);
    }
    return result;
}

static int run(const cli_strings *arguments)
{
    cli_process process = {.time_limit_ns = settings.time_ns};
    cli_process_start(&process, arguments);
    if (cli_process_wait(&process))
        return CLI_EXIT_OK;
    return process.end == CLI_PROCESS_TIMED_OUT ? CLI_EXIT_LIMIT : CLI_EXIT_FAULT;
}

static int compile_and_run(void)
{
    cli_user_file file;
    cli_strings arguments = {0};
    cli_strings program = {0};
    cli_user_file_open(&file, settings.lock_file);
    cli_user_file_add_flags(&file, "USER_FILE", &arguments);
    cli_sources_add_flags(&arguments);
    cli_strings_add(&program, cli_temp_path("program"));
    cli_strings_add(&arguments, cli_temp_write("main.c", "#include USER_FILE\n"
                                                         "int puts(const char *);\n"
                                                         "int main(void) { puts(ANSWER); }\n"));
    cli_strings_add(&arguments, "-o");
    cli_strings_extend(&arguments, &program);
    cli_compile(&arguments, file.path);
    int status = run(&program);
    cli_strings_free(&program);
    cli_strings_free(&arguments);
    cli_user_file_free(&file);
    return status;
}

static void wait_for_signal(void)
{
    if (settings.defer)
        cli_defer_interrupts();
    cli_temp_write("scratch", "text");
    cli_progress_begin(4);
    cli_progress(1, "waiting");
    puts("ready");
    fflush(stdout);
    while (!cli_interrupted())
        usleep(1000);
}

static int write_description(void)
{
    cli_output output;
    cli_output_check("--output", settings.output);
    for (size_t i = 0; i < settings.operands.count; i++)
        cli_output_check_distinct("--output", settings.output, settings.operands.items[i]);
    if (!cli_output_open(&output, settings.output ? settings.output : "-"))
        return CLI_EXIT_USAGE;
    json_t *description = describe();
    cli_json_print(output.stream, description);
    json_decref(description);
    if (settings.wait)
        wait_for_signal();
    return cli_output_commit(&output) ? CLI_EXIT_OK : CLI_EXIT_USAGE;
}

int main(int argc, char **argv)
{
    const cli_command command = {
        .options = options, .option_count = CLI_COUNT(options), .operands = &settings.operands};
    cli_begin("sample");
    cli_parse(&command, argc, argv);
    int status = CLI_EXIT_OK;
    if (settings.sources)
        printf("%s\n%s\n", cli_sources_root(), cli_sources_include_dir());
    else if (settings.run)
        status = run(&settings.operands);
    else
        status = settings.lock_file ? compile_and_run() : write_description();
    status = cli_finish(status);
    cli_exit_if_interrupted();
    return status;
}
