/* A model of runtime/src/strands/join.c and promote.c.
 *
 * One join, whose segments may split while they run, and whose tasks are stolen or taken back by
 * the owner. Each segment counts those that it made. The replay happens exactly once, after every
 * segment has written its log, and when no thread is still touching the owner's strand or the join.
 *
 * Left out: the deques, which are one set of ready tasks here; nested joins, which share no state;
 * steps; memory orderings weaker than sequential consistency; and more than four segments. */

#define SEGMENTS 4
#define NONE SEGMENTS
#define ANY_READY (ready[1] || ready[2] || ready[3])

byte pending[SEGMENTS] = 1;
byte maker[SEGMENTS] = NONE;
bool ready[SEGMENTS];
byte made = 1; /* the owner's own segment */
byte logged, replays;
bool strand_in_use = true;

inline take(task) {
    if
    :: ready[1] -> task = 1
    :: ready[2] -> task = 2
    :: ready[3] -> task = 3
    fi;
    ready[task] = false
}

inline run_segment() {
    do
    ::  atomic { made < SEGMENTS -> other = made; made++; maker[other] = own };
#ifdef BUG_TASK_PUSHED_BEFORE_IT_IS_COUNTED
        ready[other] = true;
        atomic { pending[own]++; other = 0 }
#else
        pending[own]++;
        atomic { ready[other] = true; other = 0 }
#endif
    ::  break
    od;
    logged++
}

inline arrive() {
    do
    ::
#ifdef BUG_COUNT_READ_AFTER_IT_IS_LOWERED
        pending[own]--;
        last = (pending[own] == 0);
#else
        atomic { assert(replays == 0); pending[own]--; last = (pending[own] == 0) };
#endif
        if
        :: last && maker[own] != NONE -> own = maker[own]
        :: else -> own = 0; break
        fi
    od
}

inline ask_if_alone() {
    other = own;
#ifdef BUG_ALONE_BY_ITS_OWN_COUNT
    last = (pending[own] == 1);
#else
    do
    :: other != NONE && pending[other] == 1 -> other = maker[other]
    :: else -> break
    od;
    last = (other == NONE);
#endif
    other = 0
}

inline replay_if_last() {
    if
    :: last -> atomic { assert(!strand_in_use && logged == made && replays == 0); replays++ }
    :: else
    fi
}

active proctype owner() {
    bool last;
    byte own, other;
again:
    run_segment();
    ask_if_alone();
    if
    :: last -> strand_in_use = false; replay_if_last() /* the short cut in hbrt_join */
    :: else ->
        if
        :: atomic { ANY_READY -> take(other) }; /* take_back_task */
#ifndef BUG_TAKING_BACK_FORGETS_THE_ENDED_SEGMENT
            arrive();
            assert(!last);
#endif
            atomic { own = other; other = 0 };
            goto again
        :: true ->
#ifdef BUG_STRAND_COMPACTED_AFTER_ARRIVING
            arrive();
            strand_in_use = false;
#else
            strand_in_use = false; /* hbrt_compact_frames is done */
            arrive();
#endif
            replay_if_last()
        fi
    fi
}

active [2] proctype thief() {
    bool last;
    byte own, other;
    do
    :: atomic { ANY_READY -> take(own) }; run_segment(); arrive(); replay_if_last()
    :: replays == 1 -> break /* a lost replay leaves this process stuck, which spin reports */
    od
}
