/* What is simulated: the machine and the load on it. */
#ifndef SIM_SETUP_H
#define SIM_SETUP_H

#include <stdbool.h>
#include <stdint.h>

/* In picoseconds, so that sums are exact and runs repeat on any host. */
typedef uint64_t sim_time_t;

#define SIM_NANOSECOND UINT64_C(1000)

enum {
    SIM_MAX_CORES = 1024,
    SIM_MAX_SOCKETS = 64,
    SIM_MAX_TRACED_CORES = 8,
};

typedef enum {
    SIM_DIRECTORY,
    SIM_BUS
} sim_interconnect_t;

typedef enum {
    SIM_INSTRUCTIONS,
    SIM_LLSC
} sim_atomics_t;

/* The options' names for the two above. Each list ends with NULL. */
extern const char *const sim_interconnect_names[];
extern const char *const sim_atomics_names[];

typedef struct {
    sim_interconnect_t interconnect;
    sim_atomics_t atomics;
    unsigned sockets; /* 1 on a bus. */
    unsigned line_size;
    sim_time_t hit;
    sim_time_t atomic; /* An RMW, full fence or seq_cst store, on a line that the core owns. */
    sim_time_t local;  /* A transaction within a socket, or on the bus. */
    sim_time_t remote;
    sim_time_t occupancy; /* How long a read of a line that nobody owns keeps its directory. */
    sim_time_t hint;
    sim_time_t block; /* A basic block of the compiled code. */
    sim_time_t wake;  /* From a futex wake until the sleeper runs. */
} sim_machine_t;

typedef struct {
    sim_time_t inside;
    sim_time_t outside;
    unsigned jitter; /* Each stretch of work varies by up to this many percent. */
    unsigned lines;
    uint64_t operations; /* To measure; 0 for the default. */
    uint64_t seed;
    bool once;
    bool no_backoff;
} sim_load_t;

typedef struct {
    sim_machine_t machine;
    sim_load_t load;
    bool trace;
    bool every_spin;  /* Runs spin loops in full, which must change nothing but the cost. */
    uint64_t stop_at; /* In cli_now_ns()'s time. */
} sim_setup_t;

static inline uint64_t sim_max(uint64_t one, uint64_t other)
{
    return one > other ? one : other;
}

/* docs/simulator.md gives the source of each figure. */
extern const sim_machine_t sim_default_machine;

static inline sim_time_t sim_picoseconds(double nanoseconds)
{
    return (sim_time_t)(2 * nanoseconds * SIM_NANOSECOND + 1) / 2;
}

static inline double sim_nanoseconds(sim_time_t time)
{
    return (double)time / (double)SIM_NANOSECOND;
}

#endif
