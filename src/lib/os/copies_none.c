/* For other object formats, such as Mach-O. No archive is built, so a process has one copy. */
#include "../process.h"
#include "os.h"

struct pls_impl_process *pls_impl_os_first_table(void)
{
    return &pls_impl_own_table;
}
