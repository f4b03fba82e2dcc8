/**
 * @file
 * All of plsync. Including it costs nothing at link time: `libplsync` is needed only by programs
 * that call a primitive that sleeps.
 */
#ifndef PLS_PLSYNC_H
#define PLS_PLSYNC_H

#include <plsync/anderson.h>
#include <plsync/assume.h>
#include <plsync/atomic.h>
#include <plsync/barrier.h>
#include <plsync/clh.h>
#include <plsync/cna.h>
#include <plsync/combining_barrier.h>
#include <plsync/cond.h>
#include <plsync/deadline.h>
#include <plsync/dissemination_barrier.h>
#include <plsync/guard.h>
#include <plsync/hemlock.h>
#include <plsync/mcs.h>
#include <plsync/mcs_tree_barrier.h>
#include <plsync/mutex.h>
#include <plsync/once.h>
#include <plsync/priority_mutex.h>
#include <plsync/reciprocating.h>
#include <plsync/recursive_mutex.h>
#include <plsync/rwlock.h>
#include <plsync/semaphore.h>
#include <plsync/sense_barrier.h>
#include <plsync/seqlock.h>
#include <plsync/spinlock.h>
#include <plsync/split_counter.h>
#include <plsync/stm.h>
#include <plsync/tas.h>
#include <plsync/ticket.h>
#include <plsync/tournament_barrier.h>
#include <plsync/ttas.h>
#include <plsync/version.h>

#endif
