#include <string.h>

#include <plsync/mcs.h>

#include "common/suite.h"

TEST(mcs_node_needs_no_set_up)
{
    pls_mcs_t lock = PLS_MCS_INIT;
    pls_mcs_node_t node;
    memset(&node, 0xa5, sizeof node);
    pls_mcs_lock(&lock, &node);
    pls_mcs_unlock(&lock, &node);
    memset(&node, 0xa5, sizeof node);
    assert_true(pls_mcs_trylock(&lock, &node));
    pls_mcs_unlock(&lock, &node);
    assert_null(pls_load(&lock.tail, PLS_NONCOMPETING));
}

int main(void)
{
    SUITE_ADD(mcs_node_needs_no_set_up);
    return suite_run("mcs");
}
