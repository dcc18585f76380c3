/* A model of runtime/src/scheduler/scheduler.c and idle.c.
 *
 * A caller submits two jobs, waits for its call to end, and stops the two threads of the pool.
 * The caller, and any job, may stay busy until no job is left on offer, as it would in a long leaf.
 * A lost wake-up leaves a process stuck, which spin reports; and no bell is ever rung without a
 * wait to match. One searcher is enough here, so that the second job relies on the first's thief.
 * A search may miss a job, as a round of random victims does.
 *
 * Left out: the deques, which are one count of jobs here; threads that start late; crowding; other
 * callers; signals; and orderings weaker than sequential consistency, which this code does not use.
 */

#define JOBS 2
#define MOST_SEARCHERS 1
#define CALLER 0
#define RELEASED (_pid == CALLER -> finished : stopping)

byte jobs, jobs_done, searchers, joined;
bool finished, stopping;
bool announced[3]; /* the caller's alarm, and each sleeper's bit */
byte bell[3];

inline withdraw(worker) { atomic { won = announced[worker]; announced[worker] = false } }

inline rise(worker) {
    withdraw(worker);
    searchers = searchers + won
}

inline ring_if_won(worker) { atomic { bell[worker] = bell[worker] + won; assert(bell[worker] <= 1) } }

inline await_ring_unless_won() {
    if
    :: !won -> atomic { bell[_pid] > 0 -> bell[_pid]-- }
    :: else
    fi
}

inline wake_caller() { withdraw(CALLER); ring_if_won(CALLER) }

inline wake_sleeper() {
    rise(1);
    ring_if_won(1);
    if
    :: !won -> rise(2); ring_if_won(2)
    :: else
    fi
}

inline recruit() {
    if
    :: searchers < MOST_SEARCHERS -> wake_sleeper()
    :: else
    fi
}

inline submit() {
#ifdef BUG_SEARCHERS_SOUGHT_BEFORE_THE_PUSH
    recruit();
    jobs++
#else
    jobs++;
    recruit()
#endif
}

inline perhaps_stay_busy() {
    if
    :: true -> jobs == 0
    :: true
    fi
}

inline end_call() {
#ifdef BUG_CALLER_WOKEN_BEFORE_THE_CALL_ENDS
    wake_caller();
    finished = true
#else
    finished = true;
    wake_caller()
#endif
}

inline sleep_as_caller() {
    announced[CALLER] = true;
    needed = finished;
    needed = needed || jobs > 0;
    if
    :: needed -> withdraw(CALLER)
    :: else -> won = false
    fi;
    await_ring_unless_won()
}

inline sleep_in_pool() {
#ifdef BUG_SEARCHERS_COUNTED_BEFORE_LYING_DOWN
    last = (searchers == 1);
#endif
    searchers--;
    announced[_pid] = true;
    needed = stopping;
#ifndef BUG_SEARCHERS_COUNTED_BEFORE_LYING_DOWN
    last = (searchers == 0);
#endif
#ifndef BUG_NO_SECOND_LOOK_FOR_JOBS
    needed = needed || (last && jobs > 0);
#endif
    if
    :: needed ->
        rise(_pid);
#ifdef BUG_LOST_WITHDRAWAL_IGNORED
        won = true
#endif
    :: else -> won = false
    fi;
    await_ring_unless_won()
}

inline search() {
    found = false;
    do
    :: RELEASED -> break
    :: else ->
        if
        :: atomic { jobs > 0 -> jobs-- }; found = true; break
        :: _pid == CALLER -> sleep_as_caller()
        :: _pid != CALLER -> sleep_in_pool()
        fi
    od
}

inline search_in_pool() {
    searchers++;
    search();
    atomic { searchers--; last = (searchers == 0) };
#ifndef BUG_SEARCH_NOT_HANDED_ON
    if
    :: last && found && jobs > 0 -> recruit()
    :: else
    fi
#endif
}

inline serve() {
    do
    ::  if
        :: _pid == CALLER -> search()
        :: else -> search_in_pool()
        fi;
        if
        :: !found -> break
        :: else
        fi;
        perhaps_stay_busy();
        atomic { jobs_done++; last = (jobs_done == JOBS) };
        if
        :: last -> end_call()
        :: else
        fi
    od
}

active proctype caller() {
    bool won, needed, last, found;
    submit();
    perhaps_stay_busy();
    submit();
    perhaps_stay_busy();
    serve();
    stopping = true;
    do
    ::  wake_sleeper();
        if
        :: !won -> break
        :: else
        fi
    od;
    joined == 2;
    assert(bell[0] + bell[1] + bell[2] == 0 && searchers == 0)
}

active [2] proctype pool_thread() {
    bool won, needed, last, found;
    serve();
    joined++
}
