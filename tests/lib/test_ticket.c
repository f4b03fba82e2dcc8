#include <plsync/ticket.h>

#include "common/suite.h"
#include "lib/support/promises.h"

TEST(ticket_lock_excludes_as_its_numbers_wrap)
{
    for (int trying = 0; trying < 2; trying++) {
        struct subject lock = subject_create(catalog_find("ticket"), 4);
        pls_ticket_t *ticket = lock.object;
        *ticket = (pls_ticket_t){{UINT32_MAX - 1}, {UINT32_MAX - 1}};
        assert_true(lock_excludes(&lock, trying));
        assert_true(pls_load(&ticket->serving, PLS_NONCOMPETING) < UINT32_MAX - 1);
        subject_destroy(&lock);
    }
}

int main(void)
{
    SUITE_ADD(ticket_lock_excludes_as_its_numbers_wrap);
    return suite_run("ticket");
}
