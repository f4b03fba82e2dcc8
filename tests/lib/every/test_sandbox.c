/*
 * A seccomp filter refuses membarrier, from the start of a process or in mid-life. Each case runs
 * in a new process: this program again, with the number of the case as its argument.
 */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "common/suite.h"
#include "lib/os/os.h"
#include "lib/support/child.h"
#include "lib/support/queues.h"

enum {
    PASSED,
    NO_SECCOMP = 77, /* As under QEMU. */
    NOT_REFUSED,
    DID_NOT_SLEEP,
    ERRNO_CHANGED
};

static const struct refusal {
    const char *name;
    int error;
    bool from_start;
} refusals[] = {
    {"EPERM from the start", EPERM, true},   {"EPERM later", EPERM, false},
    {"ENOSYS from the start", ENOSYS, true}, {"ENOSYS later", ENOSYS, false},
    {"EINVAL from the start", EINVAL, true}, {"EINVAL later", EINVAL, false},
};

/* For this thread, and the threads and programs that it starts. */
static bool refuse_membarrier(int error)
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_membarrier, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | (unsigned)error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog program = {sizeof filter / sizeof *filter, filter};
    return prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0 &&
           prctl(PR_SET_SECCOMP, (unsigned long)SECCOMP_MODE_FILTER, &program) == 0;
}

static pls_mutex_t mutex;

static void *wait_and_judge(void *verdict)
{
    errno = EDOM;
    lock_and_unlock(&mutex);
    bool kept_errno = errno == EDOM;
    /* It slept if it gave up its CPU, and did not poll if it did so only a few times. */
    struct rusage usage;
    getrusage(RUSAGE_THREAD, &usage);
    bool slept = usage.ru_nvcsw > 0 && usage.ru_nvcsw < 30;
    *(int *)verdict = !kept_errno ? ERRNO_CHANGED : slept ? PASSED : DID_NOT_SLEEP;
    return NULL;
}

/* The unlock misses the alert long after the waiter's heavy fence was refused. */
static int wait_without_fence(void)
{
    if (pls_impl_os_heavy_fence())
        return NOT_REFUSED;
    int verdict = PASSED;
    pls_mutex_lock(&mutex);
    pthread_t waiter = start_thread(wait_and_judge, &verdict);
    AWAIT(queue_of(&mutex).is_starving);
    sleep_microseconds(45000);
    unlock_and_miss_alert(&mutex);
    join_thread(waiter);
    return verdict;
}

static char *program_name;

static int run_again(const void *argument)
{
    const struct refusal *refusal = argument;
    if (prctl(PR_GET_SECCOMP) < 0 || (refusal->from_start && !refuse_membarrier(refusal->error)))
        return NO_SECCOMP;
    char index[] = {(char)('0' + (refusal - refusals)), '\0'};
    execl(program_name, program_name, index, (char *)NULL);
    return EXIT_FAILURE;
}

static int run_case(const struct refusal *refusal)
{
    if (!refusal->from_start && !refuse_membarrier(refusal->error))
        return NO_SECCOMP;
    return wait_without_fence();
}

TEST(waiter_sleeps_and_is_not_lost_when_membarrier_is_refused)
{
    int status = in_child(run_again, argument);
    if (status == NO_SECCOMP)
        skip();
    assert_int_equal(status, PASSED);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return run_case(&refusals[argv[1][0] - '0']);
    program_name = argv[0];
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++)
        SUITE_ADD_WITH(waiter_sleeps_and_is_not_lost_when_membarrier_is_refused, refusals[i].name,
                       &refusals[i]);
    return suite_run("sandbox");
}
