#include "run/command/executable.h"

#include "support/text.h"

#include <fcntl.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The kernel's limits on scripts. */
enum {
    MOST_INTERPRETERS = 4,
    LONGEST_FIRST_LINE = 256
};

static char *find_on_path(const char *command)
{
    if (strchr(command, '/'))
        return cli_format("%s", command);
    const char *setting = getenv("PATH");
    char *list = cli_format("%s", setting ? setting : "/bin:/usr/bin");
    char *found = NULL;
    for (char *rest = list, *folder; !found && (folder = strsep(&rest, ":"));) {
        struct stat status;
        found = cli_format("%s/%s", *folder ? folder : ".", command);
        if (stat(found, &status) != 0 || !S_ISREG(status.st_mode) || access(found, X_OK) != 0) {
            free(found);
            found = NULL;
        }
    }
    free(list);
    return found;
}

static const char *privilege_of(const char *path, const struct stat *status)
{
    struct statvfs system;
    if ((statvfs(path, &system) == 0 && (system.f_flag & ST_NOSUID)) ||
        prctl(PR_GET_NO_NEW_PRIVS, 0, 0, 0, 0) == 1)
        return NULL;
    if ((status->st_mode & S_ISUID) && status->st_uid != getuid())
        return "is set-uid";
    if ((status->st_mode & S_ISGID) && status->st_gid != getgid())
        return "is set-gid";
    return getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0
               ? "has file capabilities"
               : NULL;
}

static bool read_header(int file, GElf_Ehdr *header, char *interpreter, size_t capacity)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ, NULL);
    bool is_elf = gelf_getehdr(elf, header) != NULL;
    GElf_Phdr part;
    for (int i = 0; is_elf && gelf_getphdr(elf, i, &part); i++)
        if (part.p_type == PT_INTERP)
            (void)!pread(file, interpreter, capacity - 1, (off_t)part.p_offset);
    elf_end(elf);
    return is_elf;
}

static run_obstacle_t obstacle_in_elf(int file, const char *path)
{
    char interpreter[LONGEST_FIRST_LINE] = {0}, own_interpreter[LONGEST_FIRST_LINE] = {0};
    GElf_Ehdr header, own;
    int self = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    bool are_known = read_header(file, &header, interpreter, sizeof interpreter) &&
                     read_header(self, &own, own_interpreter, sizeof own_interpreter);
    close(self);
    if (!are_known || strstr(path, "/ld-linux"))
        return (run_obstacle_t){0};
    if (!*interpreter)
        return (run_obstacle_t){cli_format("'%s' is linked statically", path), false};
    if (header.e_machine != own.e_machine || header.e_ident[EI_CLASS] != own.e_ident[EI_CLASS])
        return (run_obstacle_t){cli_format("'%s' is built for another architecture", path), true};
    if (strstr(interpreter, "musl"))
        return (run_obstacle_t){cli_format("'%s' uses musl, not glibc", path), true};
    return (run_obstacle_t){0};
}

static run_obstacle_t obstacle_in(const char *path, int depth)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || access(path, X_OK) != 0)
        return (run_obstacle_t){0};
    char line[LONGEST_FIRST_LINE] = {0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    run_obstacle_t obstacle = {0};
    if (read(file, line, sizeof line - 1) > 2 && strncmp(line, "#!", 2) == 0) {
        char *interpreter = line + 2 + strspn(line + 2, " \t");
        interpreter[strcspn(interpreter, " \t\n")] = '\0';
        if (depth < MOST_INTERPRETERS)
            obstacle = obstacle_in(interpreter, depth + 1);
    } else if (privilege_of(path, &status)) {
        obstacle.reason = cli_format("'%s' %s, so the dynamic linker ignores LD_PRELOAD", path,
                                     privilege_of(path, &status));
    } else {
        obstacle = obstacle_in_elf(file, path);
    }
    close(file);
    return obstacle;
}

run_obstacle_t run_find_obstacle(const char *command)
{
    char *path = find_on_path(command);
    run_obstacle_t obstacle = path ? obstacle_in(path, 0) : (run_obstacle_t){0};
    free(path);
    return obstacle;
}
