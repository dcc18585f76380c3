/* A model of runtime/src/effects/turns.c and runtime/src/strands/wait.c.
 *
 * Four stretches in serial order, and the call's own after them. One thread starts in the first.
 * The others are jobs, which it takes in order and two more threads steal in any order. A stretch
 * makes one effect, which it holds or waits for, and may notice the turn before it ends. A waiter
 * may help. The effects happen once each, in order and one at a time; the call's own stretch has
 * the turn once all have ended; and no thread is left asleep, which spin would report.
 *
 * Left out: promotions during the run, which only add stretches beside a running one; the deques;
 * waking a helper for a new job, which no progress relies on; and orderings weaker than sequential
 * consistency. What the code does under the lock is one atomic step here. */

#define STRETCHES 4
#define OWN STRETCHES
#define NONE 255

/* A log holds the effects from `low` to below `high`. */
byte low[STRETCHES + 1], high[STRETCHES + 1];
byte previous[STRETCHES + 1], next[STRETCHES + 1];
bool ended[STRETCHES + 1], has_turn[STRETCHES + 1], asleep[STRETCHES + 1];
bool taken[STRETCHES];
byte applied, arrived;
bool applying, ready;

#define IS_EMPTY(s) (low[s] == high[s])
#define EARLIEST_JOB (!taken[1] -> 1 : (!taken[2] -> 2 : (!taken[3] -> 3 : NONE)))

/* Any job before `limit`. There must be one. */
inline steal(limit) {
    if
    :: !taken[1] && 1 < limit -> me = 1
    :: !taken[2] && 2 < limit -> me = 2
    :: !taken[3] && 3 < limit -> me = 3
    fi;
    taken[me] = true
}

inline merge_into_next(s) {
    other = next[s];
    previous[other] = previous[s];
    if
    :: previous[s] != NONE -> next[previous[s]] = other
    :: else
    fi;
    if
    :: !IS_EMPTY(s) ->
        if
        :: IS_EMPTY(other) -> high[other] = high[s]
        :: else -> assert(high[s] == low[other])
        fi;
        low[other] = low[s]
    :: else
    fi;
    low[s] = 0; high[s] = 0; has_turn[s] = false; previous[s] = NONE; next[s] = NONE; other = 0
}

inline absorb_previous(s) {
    before = previous[s];
    if
#ifdef BUG_ABSORBS_A_LOG_THAT_IS_BEING_APPLIED
    :: before != NONE && ended[before] -> merge_into_next(before)
#else
    :: before != NONE && ended[before] && !has_turn[before] -> merge_into_next(before)
#endif
    :: else
    fi;
    before = 0
}

inline take_log(s) { from = low[s]; to = high[s]; low[s] = 0; high[s] = 0 }

inline apply() {
    if
    :: from != to ->
        atomic { assert(!applying && applied == from); applying = true };
        atomic { applied = to; applying = false; from = 0; to = 0 }
    :: else
    fi
}

inline notice_turn() {
#ifndef BUG_GOES_DIRECT_WITH_A_LOG
    atomic { take_log(me) };
    apply();
#endif
    ahead = false
}

inline sleep_in_line() {
    asleep[me] = true;
    if
#ifdef BUG_NO_LOOK_AFTER_ANNOUNCING
    :: false
#else
    :: has_turn[me] -> asleep[me] = false
#endif
    :: else -> !asleep[me]
    fi
}

inline pass_turn() {
    do
    :: ended[me] ->
        atomic { take_log(me) };
#ifndef BUG_TURN_PASSED_BEFORE_THE_LOG_IS_APPLIED
        apply();
#endif
        atomic {
            before = next[me];
            assert(before != NONE);
            merge_into_next(me);
            me = before;
            before = 0;
            has_turn[me] = true;
            if
            :: ended[me]
            :: else ->
#ifndef BUG_SLEEPER_NOT_WOKEN
                asleep[me] = false;
#endif
                me = NONE
            fi
        };
#ifdef BUG_TURN_PASSED_BEFORE_THE_LOG_IS_APPLIED
        apply();
#endif
        if
        :: me == NONE -> break
        :: else
        fi
    od
}

inline end_stretch() {
#ifdef BUG_TURN_READ_BEFORE_THE_LOCK
    passes = has_turn[me];
#endif
    atomic {
#ifndef BUG_TURN_READ_BEFORE_THE_LOCK
        passes = has_turn[me];
#endif
        ended[me] = true;
        if
        :: passes
        :: else ->
            absorb_previous(me);
            if
            :: ended[next[me]] -> merge_into_next(me)
            :: else
            fi
        fi
    };
    if
    :: passes -> pass_turn()
    :: else
    fi;
    atomic {
        passes = false;
        arrived++;
        assert(arrived < STRETCHES || (has_turn[OWN] && IS_EMPTY(OWN) && applied == STRETCHES))
    }
}

proctype thread(bool is_owner) {
    byte me, other, before, from, to, depth;
    byte waiters[STRETCHES];
    bool ahead, passes;
    ready;
    if
    :: is_owner -> goto begin
    :: else
    fi;
find_job:
    if
    :: atomic { is_owner && EARLIEST_JOB != NONE -> me = EARLIEST_JOB; taken[me] = true }
    :: atomic { !is_owner && EARLIEST_JOB != NONE -> steal(OWN) }
    :: !is_owner || EARLIEST_JOB == NONE -> goto done /* nothing may rely on a steal */
    fi;
begin:
    atomic { absorb_previous(me) };
    ahead = !(has_turn[me] && IS_EMPTY(me));
    if
    :: atomic { ahead -> low[me] = (IS_EMPTY(me) -> me : low[me]); high[me] = me + 1 };
        if
        :: has_turn[me] -> notice_turn()
        :: true
        fi;
        goto finish
    :: !ahead -> goto direct
    :: ahead
    fi;
await:
    do
    :: has_turn[me] -> break
#ifdef BUG_HELPS_WITH_A_LATER_JOB
    :: atomic { EARLIEST_JOB != NONE -> waiters[depth] = me; depth++; steal(OWN) };
#else
    :: atomic { EARLIEST_JOB < me -> waiters[depth] = me; depth++; steal(me) };
#endif
        goto begin
    :: !has_turn[me] -> sleep_in_line()
    od;
    notice_turn();
direct:
    atomic { from = me; to = me + 1 };
    apply();
finish:
    end_stretch();
    if
    :: atomic { depth > 0 -> depth--; me = waiters[depth]; waiters[depth] = 0; ahead = true };
        goto await
    :: else -> goto find_job
    fi;
done:
    skip
}

init {
    byte s;
    atomic {
        for (s : 0 .. OWN) {
            previous[s] = (s == 0 -> NONE : s - 1);
            next[s] = (s == OWN -> NONE : s + 1)
        };
        has_turn[0] = true;
        run thread(true);
        run thread(false);
        run thread(false);
        ready = true
    }
}
