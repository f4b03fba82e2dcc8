/* A step of the build: compiles a lock for the simulator, so that a forecast needs no compiler. */
#include "runtime/model.h"
#include "simulator/subject.h"

int main(int argc, char **argv)
{
    cli_begin("precompile");
    if (argc != 3 || !catalog_find(argv[1]))
        cli_die(CLI_EXIT_USAGE, "usage: precompile LOCK OBJECT");
    sim_subject_open(&(sim_subject_t){.name = argv[1], .adapter = catalog_find(argv[1])->adapter},
                     2, &(cli_strings){0});
    FILE *object = fopen(model_object(), "rb");
    if (!object || !freopen(argv[2], "wb", stdout))
        cli_die(CLI_EXIT_USAGE, "cannot copy '%s' to '%s'", model_object(), argv[2]);
    for (int byte; (byte = getc(object)) != EOF;)
        putchar(byte);
    fclose(object);
    return cli_finish(CLI_EXIT_OK);
}
