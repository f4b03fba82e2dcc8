/* What the simulated program tells the simulator, through pls_impl_model_mark(). */
#ifndef SIM_PROGRAM_MARKS_H
#define SIM_PROGRAM_MARKS_H

enum sim_mark {
    SIM_MARK_CORES,    /* Answer: how many there are. */
    SIM_MARK_LINES,    /* Value: the address of the protected data. Answer: lines to write. */
    SIM_MARK_READY,    /* Between operations. There is no answer once the run is over. */
    SIM_MARK_BEGIN,    /* About to acquire the lock, or to arrive at the barrier. */
    SIM_MARK_ENTER,    /* The lock has been acquired. */
    SIM_MARK_LEAVE,    /* About to release it. */
    SIM_MARK_DEPART,   /* The barrier has returned. Value: what it returned. */
    SIM_MARK_CORE,     /* Answer: this core's number. */
    SIM_MARK_CLOCK,    /* Answer: the time, in nanoseconds. */
    SIM_MARK_DEADLINE, /* Value: when the next sleep times out. */
};

enum {
    SIM_MAX_LINES = 64,
    SIM_MAX_LINE_SIZE = 256
};

#endif
