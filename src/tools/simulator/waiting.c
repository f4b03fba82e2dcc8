#include "simulator/waiting.h"

#include "support/clock.h"

/* Linux ends a normal thread's sleep this much late, to batch timers. */
#define TIMER_SLACK (50 * CLI_MICROSECOND * SIM_NANOSECOND)

/* The system call in progress. The shipped schedule passes no context to its calls. */
static struct {
    const sim_run_t *run;
    sim_time_t time;
} call;

static bool yield_cpu(void)
{
    call.time += call.run->machine->yield;
    return false;
}

static bool is_real_time(void)
{
    call.time += call.run->machine->yield;
    return call.run->setup->load.real_time;
}

static void sleep_for(uint32_t microseconds)
{
    call.time += microseconds * CLI_MICROSECOND * SIM_NANOSECOND + call.run->machine->wake +
                 (call.run->setup->load.real_time ? 0 : TIMER_SLACK);
}

sim_time_t sim_wait_time(const sim_run_t *run, pls_waiter_t *waiter, uint32_t spins)
{
    if (run->setup->load.spin_only || !pls_impl_waiter_is_due(waiter, spins))
        return spins * run->machine->hint;
    call.run = run;
    call.time = 0;
    *waiter = pls_impl_waiter_give_way(*waiter, yield_cpu, is_real_time, sleep_for);
    return call.time;
}

void sim_skip_iterations(const sim_run_t *run, sim_core_t *core, sim_time_t until)
{
    const sim_spin_t *spin = &core->spin;
    sim_time_t *now = &core->pipeline.time;
    sim_time_t spinning_period = spin->period;
    uint64_t cost = 0;

    for (size_t i = 0; i < spin->wait_count; i++) {
        spinning_period += spin->waits[i] * run->machine->hint;
        cost += run->setup->load.spin_only ? 0 : pls_impl_waiter_cost(spin->waits[i]);
    }
    while (*now < until) {
        /* Many iterations that only spin, then one that may give way. */
        uint64_t count = (until - *now) / spinning_period;
        if (cost > 0 && count > core->waiter.pls_impl_spins_left / cost)
            count = core->waiter.pls_impl_spins_left / cost;
        *now += count * spinning_period;
        core->waiter.pls_impl_spins_left -= (uint32_t)(count * cost);

        pls_waiter_t waiter = core->waiter;
        sim_time_t end = *now + spin->period;
        for (size_t i = 0; i < spin->wait_count; i++)
            end += sim_wait_time(run, &waiter, spin->waits[i]);
        if (end > until)
            return;
        *now = end;
        core->waiter = waiter;
    }
}
