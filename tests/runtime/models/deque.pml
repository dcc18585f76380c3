/* A model of runtime/src/scheduler/deque.c.
 *
 * One owner, two thieves, and a ring that wraps around and grows.
 * Every job is taken exactly once, and a thief bound to one call takes no job of another.
 *
 * Left out: memory orderings weaker than sequential consistency (one planted bug stands for the
 * reordering that matters most), failed allocation, and more than four jobs or one growth. */

#define JOBS 4
#define CALL(job) ((job) % 2)
#define CAPACITY(r) (2 << (r))
#define ENTRY(r, i) entries[4 * (r) + (i) % CAPACITY(r)]

short top, bottom;
bit ring;
byte entries[8];
byte taken[JOBS + 1]; /* jobs count from 1; 0 is an entry that was never written */
byte thieves_done;

inline take(job) { atomic { assert(job != 0 && taken[job] == 0); taken[job]++ } }

inline claim_top(expected, won) {
    atomic { won = (top == expected); top = top + won }
}

inline push(job) {
    t = top;
    if
    :: bottom - t == CAPACITY(ring) ->
#ifdef BUG_RING_PUBLISHED_BEFORE_IT_IS_FILLED
        ring = 1;
#endif
        do
        :: t < bottom -> ENTRY(1, t) = ENTRY(0, t); t++
        :: else -> break
        od;
        ring = 1
    :: else
    fi;
    ENTRY(ring, bottom) = job;
    bottom++
}

inline pop() {
    last = bottom - 1;
#ifdef BUG_LOAD_OF_TOP_PASSES_STORE_OF_BOTTOM
    t = top;
    bottom = last;
#else
    bottom = last;
    t = top;
#endif
    if
    :: t < last -> take(ENTRY(ring, last))
    :: else ->
#ifdef BUG_LAST_JOB_POPPED_WITHOUT_A_CLAIM
        won = (t == last);
#else
        if
        :: t == last -> claim_top(t, won)
        :: else -> won = false
        fi;
#endif
        bottom = last + 1;
        if
        :: won -> take(ENTRY(ring, last))
        :: else
        fi
    fi
}

active proctype owner() {
    short t, last;
    bool won;
    byte next = 1;
    do
    :: next <= JOBS -> push(next); next++
    :: bottom > top -> pop()
    :: next > JOBS && bottom <= top -> break
    od;
    thieves_done == 2;
    for (next : 1 .. JOBS) { assert(taken[next] == 1) }
}

/* The second thief is a caller, which waits for call 1. */
active [2] proctype thief() {
    short t;
    bit r;
    bool won;
    byte job, attempts;
    do
    :: attempts < 2 ->
        attempts++;
        t = top;
        if
        :: t < bottom ->
            r = ring;
            if
            :: _pid == 1 || CALL(ENTRY(r, t)) == 1 ->
#ifdef BUG_ENTRY_READ_AFTER_THE_CLAIM
                claim_top(t, won);
                job = ENTRY(r, t);
#else
                job = ENTRY(r, t);
                claim_top(t, won);
#endif
                if
                :: won -> assert(_pid == 1 || CALL(job) == 1); take(job)
                :: else
                fi
            :: else
            fi
        :: else
        fi;
        d_step { t = 0; r = 0; won = false; job = 0 }
    :: else -> break
    od;
    thieves_done++
}
