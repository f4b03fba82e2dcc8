#include "support/demangle.h"

#include "support/text.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* Cuts "f(int) const [clone .cold]" to "f". A lambda's name keeps the brackets inside it. */
static void cut_parameters(char *name)
{
    char *end = strrchr(name, ')');
    if (!end || strstr(end, "::") || strchr(end, '>'))
        return;
    for (int depth = 0; end > name; end--) {
        depth += (*end == ')') - (*end == '(');
        if (depth == 0) {
            *end = '\0';
            return;
        }
    }
}

/* libstdc++ is loaded only for a program that has C++ in it. */
char *cli_demangle(const char *symbol)
{
    static union {
        void *address;
        char *(*call)(const char *, char *, size_t *, int *);
    } demangler;
    /* After a dot comes the compiler's name for a copy, and after an @ a version. */
    char *bare = cli_format("%.*s", (int)strcspn(symbol, ".@"), symbol);
    if (strncmp(bare, "_Z", 2) != 0)
        return bare;
    void *library = demangler.address ? NULL : dlopen("libstdc++.so.6", RTLD_LAZY);
    if (library)
        demangler.address = dlsym(library, "__cxa_demangle");
    char *name = demangler.address ? demangler.call(bare, NULL, NULL, &(int){0}) : NULL;
    if (!name)
        return bare;
    free(bare);
    cut_parameters(name);
    return name;
}
