/* A model of runtime/src/strands/join.c.
 *
 * One join, whose segments may split while they run, and whose tasks are
 * stolen or taken back by the owner. The replay happens exactly once, after every segment has
 * written its log, and when no thread is still touching the owner's strand or the join.
 *
 * Left out: the deques, which are one set of ready tasks here; nested joins, which share no state;
 * memory orderings weaker than sequential consistency; and more than four segments. */

#define SEGMENTS 4

byte pending = 1;
byte made = 1; /* the owner's own segment */
byte ready, logged, replays;
bool strand_in_use = true;

inline promote() {
#ifdef BUG_TASK_PUSHED_BEFORE_IT_IS_COUNTED
    ready++;
    pending++
#else
    pending++;
    ready++
#endif
}

inline run_segment() {
    do
    :: atomic { made < SEGMENTS -> made++ }; promote()
    :: break
    od;
    logged++
}

inline arrive() {
#ifdef BUG_COUNT_READ_AFTER_IT_IS_LOWERED
    pending--;
    last = (pending == 0)
#else
    atomic { assert(replays == 0); pending--; last = (pending == 0) }
#endif
}

inline replay() {
    atomic { assert(!strand_in_use && logged == made && replays == 0); replays++ }
}

inline arrive_and_perhaps_replay() {
    arrive();
    if
    :: last -> replay()
    :: else
    fi
}

active proctype owner() {
    bool last;
again:
    run_segment();
    if
    :: pending == 1 -> strand_in_use = false; replay() /* the short cut in hbrt_join */
    :: else ->
        if
        :: atomic { ready > 0 -> ready-- }; /* take_back_task */
#ifndef BUG_TAKING_BACK_FORGETS_THE_ENDED_SEGMENT
            arrive();
            assert(!last);
#endif
            goto again
        :: true ->
#ifdef BUG_STRAND_COMPACTED_AFTER_ARRIVING
            arrive();
            strand_in_use = false;
            if
            :: last -> replay()
            :: else
            fi
#else
            strand_in_use = false; /* hbrt_compact_frames is done */
            arrive_and_perhaps_replay()
#endif
        fi
    fi
}

active [2] proctype thief() {
    bool last;
    do
    :: atomic { ready > 0 -> ready-- }; run_segment(); arrive_and_perhaps_replay()
    :: replays == 1 -> break /* a lost replay leaves this process stuck, which spin reports */
    od
}
