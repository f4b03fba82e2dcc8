/* The last owner frees the mutex, perhaps while the other's unlock has yet to return. */
#include <pthread.h>
#include <stdlib.h>

#include <plsync/mutex.h>

struct object {
    pls_mutex_t mutex;
    int owners;
};

static void *disown(void *argument)
{
    struct object *object = argument;
    pls_mutex_lock(&object->mutex);
    bool last = --object->owners == 0;
    pls_mutex_unlock(&object->mutex);
    if (last)
        free(object);
    return NULL;
}

int main(void)
{
    struct object *object = calloc(1, sizeof *object);
    object->owners = 2;
    pthread_t other;
    pthread_create(&other, NULL, disown, object);
    disown(object);
    pthread_join(other, NULL);
    return 0;
}
