/* What the simulated program tells the simulator, through pls_impl_model_mark(). */
#ifndef SIM_PROGRAM_MARKS_H
#define SIM_PROGRAM_MARKS_H

enum sim_mark_tag {
    SIM_MARK_CORES,     /* Answer: how many there are. */
    SIM_MARK_LINES,     /* Value: the address of the protected data. Answer: lines to write. */
    SIM_MARK_READY,     /* Between operations. There is no answer once the run is over. */
    SIM_MARK_BEGIN,     /* About to acquire the lock, or to arrive at the barrier. */
    SIM_MARK_ENTER,     /* The lock has been acquired. */
    SIM_MARK_LEAVE,     /* About to release it. */
    SIM_MARK_DEPART,    /* The barrier has returned. Value: what it returned. */
    SIM_MARK_ACCOUNTS,  /* Answer: how many there are. */
    SIM_MARK_ACCOUNT,   /* Value: a place in the present transfer. Answer: its account. */
    SIM_MARK_WORK,      /* A transaction has read its accounts, and works before it writes them. */
    SIM_MARK_DONE,      /* A transaction has taken effect. */
    SIM_MARK_STM_BEGIN, /* A software transaction starts, or starts again. */
    SIM_MARK_TX_BEGIN, /* A hardware transaction starts. Value: the address of its fallback lock. */
    SIM_MARK_TX_ABORT, /* It has found that lock held. */
    SIM_MARK_TX_COMMIT, /* Answer: its outcome. */
    SIM_MARK_TX_RETRY,  /* Value: that outcome. Answer: whether to try again in hardware. */
    SIM_MARK_PREFETCH,  /* Value: an address that the core will soon write. */
    SIM_MARK_IDLE,      /* Value: until when the core only spins. */
    SIM_MARK_CLOCK,     /* Answer: the time, in nanoseconds. */
    SIM_MARK_DEADLINE,  /* Value: when the next sleep times out. */
};

enum sim_tx_outcome {
    SIM_TX_COMMITTED,
    SIM_TX_CONFLICT,
    SIM_TX_CAPACITY,
    SIM_TX_LOCK_TAKEN,
    SIM_TX_OUTCOMES
};

enum {
    SIM_MAX_LINES = 64,
    SIM_MAX_LINE_SIZE = 256
};

#endif
