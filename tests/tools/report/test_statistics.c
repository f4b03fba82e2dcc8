/* The verdicts' rates of error, on seeded samples, with the benchmark's rule for stopping. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/statistics.h"

enum {
    CASES = 1000,
    MOST_ROUNDS = 61
};

typedef struct {
    const char *name;
    double deviation; /* Of a trial's logarithm. */
    double stalls;    /* The share of trials that run a hundred times slower. */
    double drift;     /* The deviation of what both trials of a round share. */
} noise;

static unsigned short seed[3] = {1, 2, 3};

static double normal(void)
{
    double radius = sqrt(-2 * log(1 - erand48(seed)));
    return radius * cos(2 * M_PI * erand48(seed));
}

static double trial(const noise *kind, double speed)
{
    speed *= exp(kind->deviation * normal());
    return erand48(seed) < kind->stalls ? speed / 100 : speed;
}

static speed_verdict measure(const noise *kind, double speed)
{
    double ours[MOST_ROUNDS], theirs[MOST_ROUNDS];
    speed_ratio result = {0};
    for (size_t rounds = 0; rounds < MOST_ROUNDS && !result.settled; rounds++) {
        double shared = exp(kind->drift * normal());
        ours[rounds] = trial(kind, shared * speed);
        theirs[rounds] = trial(kind, shared);
        result = ratio_paired(ours, theirs, rounds + 1);
    }
    return result.verdict;
}

int main(void)
{
    static const noise kinds[] = {{"quiet", 0.01, 0, 0},
                                  {"usual", 0.05, 0, 0},
                                  {"noisy", 0.1, 0, 0},
                                  {"stalls", 0.05, 0.05, 0},
                                  {"drift", 0.05, 0, 0.5}};
    int failures = 0;
    for (size_t k = 0; k < sizeof kinds / sizeof kinds[0]; k++) {
        int differ = 0, slower = 0, equal = 0;
        for (int i = 0; i < CASES; i++) {
            speed_verdict same = measure(&kinds[k], 1), slowed = measure(&kinds[k], 0.9);
            differ += same == VERDICT_FASTER || same == VERDICT_SLOWER;
            slower += slowed == VERDICT_SLOWER;
            equal += slowed == VERDICT_EQUAL;
        }
        printf("%s: of %d, %d differ from themselves; slowed by 10%%, %d are slower and %d equal\n",
               kinds[k].name, CASES, differ, slower, equal);
        failures += differ > CASES * 5 / 100 || slower < CASES * 90 / 100 || equal > CASES / 100;
    }
    return failures != 0;
}
