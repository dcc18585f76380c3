/* A model of runtime/src/scheduler/scheduler.c.
 *
 * A caller submits two jobs, waits for its call to end, and stops the two
 * threads of the pool. Before it waits, it may stay busy until a job has been stolen, as it would
 * in a long leaf. A lost wake-up leaves a process stuck, which spin reports; and no semaphore is
 * ever posted without a wait to match.
 *
 * Left out: the deques, which are one count of jobs here; threads that start late; other callers;
 * signals; and orderings weaker than sequential consistency, which this code does not use. */

#define JOBS 2
#define CALLER 0
#define RELEASED (_pid == CALLER -> finished : stopping)

byte jobs, jobs_done, sleeping, joined;
bool finished, stopping;
bool announced[3];
byte alarm[3];

inline withdraw(worker) { atomic { won = announced[worker]; announced[worker] = false } }

inline wake(worker) {
    withdraw(worker);
    if
    :: won -> alarm[worker]++
    :: else
    fi
}

inline wake_pool_thread() {
    if
    :: sleeping > 0 ->
        wake(1);
        if
        :: !won -> wake(2)
        :: else
        fi
    :: else
    fi
}

inline submit() {
#ifdef BUG_SLEEPERS_SOUGHT_BEFORE_THE_PUSH
    wake_pool_thread();
    jobs++
#else
    jobs++;
    wake_pool_thread()
#endif
}

inline end_call() {
#ifdef BUG_CALLER_WOKEN_BEFORE_THE_CALL_ENDS
    wake(CALLER);
    finished = true
#else
    finished = true;
    wake(CALLER)
#endif
}

inline sleep_until_needed() {
    sleeping = sleeping + (_pid != CALLER);
    announced[_pid] = true;
    needed = RELEASED;
#ifndef BUG_NO_SECOND_LOOK_FOR_JOBS
    needed = needed || jobs > 0;
#endif
    if
    :: needed ->
        withdraw(_pid);
#ifdef BUG_LOST_WITHDRAWAL_IGNORED
        won = true
#endif
    :: else -> won = false
    fi;
    if
    :: !won -> atomic { alarm[_pid] > 0 -> alarm[_pid]-- }
    :: else
    fi;
    sleeping = sleeping - (_pid != CALLER)
}

inline serve() {
    do
    :: RELEASED -> break
    :: else ->
        atomic { won = (jobs > 0); jobs = jobs - won };
        if
        :: won ->
            atomic { jobs_done++; won = (jobs_done == JOBS) };
            if
            :: won -> end_call()
            :: else
            fi
        :: else -> sleep_until_needed()
        fi
    od
}

active proctype caller() {
    bool won, needed;
    submit();
    if
    :: true -> jobs == 0
    :: true
    fi;
    submit();
    serve();
    stopping = true;
    wake(1);
    wake(2);
    joined == 2;
    assert(alarm[0] + alarm[1] + alarm[2] == 0)
}

active [2] proctype pool_thread() {
    bool won, needed;
    serve();
    joined++
}
