/* Turns a signal or an endless loop in the subject into the last event of its thread. */
#ifndef RUNTIME_GUARD_H
#define RUNTIME_GUARD_H

/* Takes over the signals of faults, SIGVTALRM and its timer, and the alternate signal stack. */
void model_guard_start(double stuck_seconds);
void model_guard_stop(void);

#endif
