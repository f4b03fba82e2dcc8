#ifdef COND_WAIT

BENCH_LOOP(ping_pong)
{
    adapter_t *both = BENCH_OBJECT(task);
    uint64_t *turns = (uint64_t *)task->data;
    while (bench_next_round(task)) {
        uint64_t own_turn = (task->round - 1) * task->threads + task->id;
        uint64_t began = bench_wait_begin(task);
        COND_LOCK(both);
        while (*turns != own_turn)
            COND_WAIT(both, 0);
        bench_wait_end(task, began);
        ++*turns;
        if (task->threads == 2)
            COND_SIGNAL(both, 0);
        else
            COND_BROADCAST(both, 0);
        COND_UNLOCK(both);
        bench_work(task, task->outside, 0);
    }
    return 0;
}
#endif
