/* Four clerks share a till. It is correct, and no faster than one clerk would be. */
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t till = PTHREAD_MUTEX_INITIALIZER;
static long takings;

static void print_receipt(void)
{
    usleep(1000);
}

static void sell(long price)
{
    pthread_mutex_lock(&till);
    takings += price;
    print_receipt();
    pthread_mutex_unlock(&till);
}

static long count_takings(void)
{
    pthread_mutex_lock(&till);
    long sum = takings;
    pthread_mutex_unlock(&till);
    return sum;
}

static void *clerk(void *unused)
{
    for (int customer = 0; customer < 100; customer++) {
        sell(5);
        usleep(100);
        count_takings();
    }
    return unused;
}

int main(void)
{
    pthread_t clerks[4];
    for (int i = 0; i < 4; i++)
        pthread_create(&clerks[i], NULL, clerk, NULL);
    for (int i = 0; i < 4; i++)
        pthread_join(clerks[i], NULL);
    return count_takings() == 2000 ? 0 : 1;
}
