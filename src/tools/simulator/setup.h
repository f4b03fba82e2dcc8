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
    SIM_MAX_BUFFERED_STORES = 64,
    SIM_MAX_ACCOUNTS = 65536,
};

typedef enum {
    SIM_DIRECTORY,
    SIM_BUS
} sim_interconnect_t;

typedef enum {
    SIM_INSTRUCTIONS,
    SIM_LLSC
} sim_atomics_t;

typedef enum {
    SIM_SECTIONS, /* Critical sections, or the rounds of a barrier. */
    SIM_BANK,     /* Transfers among random accounts. */
    SIM_PAIR      /* Two transactions, each of which writes what the other reads. */
} sim_workload_t;

/* The options' names for the three above. Each list ends with NULL. */
extern const char *const sim_interconnect_names[];
extern const char *const sim_atomics_names[];
extern const char *const sim_workload_names[];

/* The most that two CPUs share. */
typedef enum {
    SIM_SAME_CORE,  /* SMT siblings. They have one private cache between them. */
    SIM_SAME_CACHE, /* The last-level cache. On a bus, all CPUs count as this near. */
    SIM_SAME_SOCKET,
    SIM_SAME_MACHINE,
    SIM_DISTANCES
} sim_distance_t;

/* Where a CPU is: for each distance, the number of its core, cache or socket. */
typedef struct {
    unsigned in[SIM_SAME_MACHINE];
} sim_cpu_t;

typedef struct {
    sim_interconnect_t interconnect;
    sim_atomics_t atomics;
    sim_cpu_t *cpus; /* For each thread. NULL spreads whole cores evenly over the sockets. */
    const char *topology, *placement; /* What `cpus` came from. */
    unsigned sockets;                 /* 1 on a bus. */
    unsigned line_size;
    unsigned store_buffer; /* Its entries. With 0, a core waits for each store. */
    unsigned overtakes;    /* How many nearer requests for a line may pass a waiting one. */
    unsigned capacity;     /* The lines that a hardware transaction may touch. */
    sim_time_t latency[SIM_DISTANCES]; /* To move a line that far. */
    sim_time_t hit;
    sim_time_t atomic;    /* An RMW, full fence or seq_cst store, on a line that the core owns. */
    sim_time_t occupancy; /* How long a read of a line that nobody owns keeps its directory. */
    sim_time_t hint;
    sim_time_t block; /* A basic block of the compiled code. */
    sim_time_t wake;  /* From a futex wake, or the end of a sleep, until the sleeper runs. */
    sim_time_t yield; /* A system call that finds no other thread to run. */
} sim_machine_t;

typedef struct {
    sim_workload_t workload;
    sim_time_t inside;
    sim_time_t outside;
    unsigned jitter;     /* Each stretch of work varies by up to this many percent. */
    unsigned lines;      /* Written in a section, or the accounts in a transfer. */
    unsigned accounts;   /* In the bank. */
    unsigned attempts;   /* In hardware, before a transaction falls back to its lock. */
    uint64_t operations; /* To measure; 0 for the default. */
    uint64_t seed;
    bool once;
    bool no_backoff;
    bool spin_only; /* The subject is compiled with PLS_SPIN_ONLY. */
    bool real_time; /* Whether pls_wait() finds that its thread has a real-time priority. */
} sim_load_t;

typedef struct {
    sim_machine_t machine;
    sim_load_t load;
    bool trace;
    bool every_spin;  /* Runs spin loops in full, which must change nothing but the cost. */
    uint64_t stop_at; /* In cli_now_ns()'s time. */
} sim_setup_t;

/* docs/simulator.md gives the source of each figure. */
extern const sim_machine_t sim_default_machine;

static inline sim_distance_t sim_cpu_distance(const sim_cpu_t *one, const sim_cpu_t *other)
{
    sim_distance_t distance = SIM_SAME_MACHINE;

    while (distance > SIM_SAME_CORE && one->in[distance - 1] == other->in[distance - 1])
        distance--;
    return distance;
}

static inline uint64_t sim_max(uint64_t one, uint64_t other)
{
    return one > other ? one : other;
}

static inline sim_time_t sim_picoseconds(double nanoseconds)
{
    return (sim_time_t)(2 * nanoseconds * SIM_NANOSECOND + 1) / 2;
}

static inline double sim_nanoseconds(sim_time_t time)
{
    return (double)time / (double)SIM_NANOSECOND;
}

#endif
