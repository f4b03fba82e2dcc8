/* Every wait works under a seccomp filter that kills for, or refuses, the less usual calls. */
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>

#include "blockages.h"
#include "common/suite.h"
#include "lib/support/child.h"

enum {
    PASSED,
    FAILED,
    NO_SECCOMP = 77 /* As under QEMU. */
};

static const struct refusal {
    const char *name;
    unsigned error;
} refusals[] = {{"EPERM", EPERM}, {"ENOSYS", ENOSYS}, {"EINVAL", EINVAL}};

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define IF_EQUAL(value, verdict) \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, 1), BPF_STMT(BPF_RET | BPF_K, verdict)

/* It allows only the futex operations that glibc's mutex and condition variable use. */
static bool enter_sandbox(unsigned error)
{
    struct sock_filter filter[] = {
        LOAD(nr),
        IF_EQUAL(SYS_membarrier, SECCOMP_RET_KILL_PROCESS),
        IF_EQUAL(SYS_madvise, SECCOMP_RET_ERRNO | error),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_futex, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        LOAD(args[1]),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, 127),
        IF_EQUAL(0, SECCOMP_RET_ALLOW),
        IF_EQUAL(1, SECCOMP_RET_ALLOW),
        IF_EQUAL(9, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
    };
    struct sock_fprog program = {sizeof filter / sizeof *filter, filter};
    return prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0 &&
           prctl(PR_SET_SECCOMP, (unsigned long)SECCOMP_MODE_FILTER, &program) == 0;
}

static int wait_in_every_way(const void *refusal)
{
    if (!enter_sandbox(((const struct refusal *)refusal)->error))
        return NO_SECCOMP;
    for (size_t i = 0; i < sizeof blockages / sizeof *blockages; i++) {
        struct attempt attempt = {.blockage = &blockages[i]};
        block(attempt.blockage);
        attempt.thread = start_sleeper(make_attempt, &attempt);
        release(attempt.blockage);
        join_thread(attempt.thread);
        if (!attempt.succeeded || !attempt.was_released || !attempt.kept_errno)
            return FAILED;
    }
    return PASSED;
}

TEST(waiters_sleep_and_are_woken_in_a_sandbox)
{
    /* ThreadSanitizer lets a child start threads only if its parent had none. */
    watchdog_watch(NULL);
    int status = in_child(wait_in_every_way, argument);
    if (status == NO_SECCOMP)
        skip();
    assert_int_equal(status, PASSED);
}

int main(void)
{
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++)
        SUITE_ADD_WITH(waiters_sleep_and_are_woken_in_a_sandbox, refusals[i].name, &refusals[i]);
    return suite_run("sandbox");
}
