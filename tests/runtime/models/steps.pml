/* A model of runtime/src/strands/steps.c, with what it uses of join.c, wait.c and turns.c.
 *
 * An outer join has up to three steps, and the second may open an inner join of two. These are
 * their stretches in serial order; a step has the number of its own:
 *
 *     0   gate   ( 2   gate   4 )   5   gate   7   8, which follows the outer join
 *
 * Any number of each join's steps are wanted. A stretch makes its effects, which it holds or waits
 * for; one that is not wanted may also go on until it is abandoned. What was not spawned, or was
 * withdrawn, is done by the stretch after the join. Two more threads steal, or do not.
 *
 * The effects of the serial program happen once each and in order, and no others. No replay uses a
 * step that was cut short, and nothing is used once it is freed. When the call returns, all is
 * freed and all work has stopped. No thread is left waiting, which spin would report.
 *
 * Left out: nested calls; joins without steps (join.pml); the inside of a deque (deque.pml); that
 * the lock is let go while a log is applied (turn.pml); and orderings weaker than sequential
 * consistency. What the code does under the lock is one atomic step here. */

#define LAST 8
#define NONE 15
#define BIT(s) (1 << (s))
#define HAS(set, s) (((set) >> (s)) & 1)
#define BELOW(s) (BIT(s) - 1)

#define JOIN_OF(step) (step == 2 || step == 4)
#define END_OF(join) (join -> 5 : LAST)
#define GATE_OF(step) (step == 5 -> 1 : step - 1)
#define SUCCESSOR(step) (step == 0 -> 5 : step + 2)
#define NEXT_STEP(step) (HAS(has_next, step) -> SUCCESSOR(step) : NONE)

/* Sets of stretches, or of steps. An effect has the number of the stretch that would make it. */
short listed, ended, has_turn, abandoned, asleep;
short allocated, has_next, step_ended, step_awaited, cut_short;
short wanted, applied;
short held[LAST + 1];
bool wants_inner_step;

/* Each thread's jobs. The newest is the earliest. */
short deque[3];
#define EARLIEST(jobs) (HAS(jobs, 4) -> 4 : (HAS(jobs, 5) -> 5 : 7))
#define LATEST(jobs) (HAS(jobs, 7) -> 7 : (HAS(jobs, 5) -> 5 : 4))
#define OFFERS(thread, limit) (thread != self && deque[thread] && LATEST(deque[thread]) < limit)
#define CAN_STEAL(limit) (OFFERS(0, limit) || OFFERS(1, limit) || OFFERS(2, limit))

/* For each join. */
byte replayed[2], awaited[2];
bool is_abandoning[2], is_parked[2];

byte joins_abandoning, at_work;
bool finished;

hidden byte other, here;

inline find_next(s) {
    other = s + 1;
    do
    :: !HAS(listed, other) -> other++
    :: else -> break
    od
}

inline discard(s) {
    listed = listed & ~BIT(s); ended = ended & ~BIT(s); has_turn = has_turn & ~BIT(s);
    abandoned = abandoned & ~BIT(s); held[s] = 0
}

inline merge_into_next(s) { find_next(s); held[other] = held[other] | held[s]; discard(s) }

inline absorb_previous(s) {
    here = s;
    do
    :: here > 0 && !HAS(listed, here - 1) -> here--
    :: else -> break
    od;
    if
    :: here > 0 && HAS(ended, here - 1) -> here--; merge_into_next(here)
    :: else
    fi
}

inline apply(s) {
    assert(held[s] == 0 || (held[s] & -held[s]) > applied);
    assert((held[s] & ~wanted) == 0);
    applied = applied | held[s];
    held[s] = 0
}

inline begin_stretch() { assert(HAS(listed, me) && !HAS(ended, me)); absorb_previous(me) }

inline end_stretch() {
    assert(HAS(listed, me));
    ended = ended | BIT(me);
    if
    :: HAS(has_turn, me) ->
        here = me;
        do
        :: HAS(ended, here) ->
            apply(here); merge_into_next(here); here = other; has_turn = BIT(here)
        :: else -> break
        od;
        asleep = asleep & ~BIT(here)
    :: else ->
        absorb_previous(me);
        find_next(me);
        if
        :: HAS(ended, other) -> merge_into_next(me)
        :: else
        fi
    fi;
    me = NONE
}

inline add_stretches(added) {
    listed = listed | (added);
#ifndef BUG_A_NEW_STEP_IS_NOT_ABANDONED_WITH_ITS_MAKER
    abandoned = abandoned | (HAS(abandoned, me) -> (added) : 0)
#endif
}

inline spawn(maker) {
    add_stretches(BIT(SUCCESSOR(maker)) | BIT(GATE_OF(SUCCESSOR(maker))));
    allocated = allocated | BIT(maker) | BIT(SUCCESSOR(maker));
    has_next = has_next | BIT(maker);
    deque[self] = deque[self] | BIT(SUCCESSOR(maker))
}

inline open_join(first) {
    add_stretches(BIT(first));
    held[first] = held[me]; held[me] = 0;
    has_turn = (HAS(has_turn, me) -> BIT(first) : has_turn);
    me = first;
    spawn(first)
}

inline take(thread, which) { job = which; deque[thread] = deque[thread] & ~BIT(job) }

inline steal(limit) {
    if
    :: OFFERS(0, limit) -> take(0, LATEST(deque[0]))
    :: OFFERS(1, limit) -> take(1, LATEST(deque[1]))
    :: OFFERS(2, limit) -> take(2, LATEST(deque[2]))
    fi
}

#define STEPS_OF(join) (join -> BIT(2) | BIT(4) : BIT(0) | BIT(5) | BIT(7))
#define UNWANTED(join) (BELOW(END_OF(join)) & ~BELOW(GATE_OF(SUCCESSOR(replayed[join])) + 1))

/* The serial code goes on after the join, from the stretch numbered `from`. */
inline end_replay(from) {
    effects = (join -> (wants_inner_step -> BELOW(6) : BELOW(6) & ~BIT(4)) : wanted) & ~BELOW(from);
    allocated = allocated & ~STEPS_OF(join);
    has_next = has_next & ~STEPS_OF(join);
    step_ended = step_ended & ~STEPS_OF(join);
    cut_short = cut_short & ~STEPS_OF(join);
    replayed[join] = 0; awaited[join] = 0; is_abandoning[join] = false
}

#define CAN_WITHDRAW (deque[self] && EARLIEST(deque[self]) == awaited[join])

inline withdraw_step() {
    deque[self] = deque[self] & ~BIT(awaited[join]);
    step_ended = step_ended | BIT(awaited[join])
}

inline replay(step) {
    replayed[join] = step;
    awaited[join] = NEXT_STEP(step);
    me = (HAS(has_next, step) -> GATE_OF(SUCCESSOR(step)) : END_OF(join));
    begin_stretch()
}

proctype thread(byte self) {
    byte me = NONE, job, waiter;
    bool join;
    short effects, waiters_effects;
    if
    :: atomic { self == 0 -> me = LAST; at_work++; open_join(0); effects = BIT(0) }; goto work
    :: else
    fi;

find_job:
    if
    :: atomic { deque[self] ->
#ifdef BUG_A_LATER_STEP_GOES_FIRST
        take(self, LATEST(deque[self]))
#else
        take(self, EARLIEST(deque[self]))
#endif
    }
    :: atomic { !deque[self] && waiter ->
        me = waiter; effects = waiters_effects; waiter = 0; waiters_effects = 0; goto wait }
    :: atomic { !deque[self] && !waiter && CAN_STEAL(NONE) -> steal(NONE) }
    :: !deque[self] && !waiter -> goto done /* nothing may rely on a steal */
    fi;
run_job:
    atomic {
        if /* earliest_task */
        :: CAN_STEAL(job) ->
            me = job; steal(me); deque[self] = deque[self] | BIT(me)
        :: true
        fi;
        assert(HAS(allocated, job));
        at_work++;
        me = job; begin_stretch();
        job = 0;
        effects = BIT(me);
        if
        :: HAS(abandoned, me) -> goto leave
        :: !HAS(abandoned, me) && me != 5 -> goto work
        :: else
        fi
    };
    atomic { if :: spawn(5) :: true fi };
    atomic {
        if
        :: open_join(2); effects = BIT(2)
        :: effects = (wants_inner_step -> BELOW(6) : BELOW(6) & ~BIT(4)) & ~BELOW(2)
        fi
    };

work:
    if
    :: atomic { held[me] = held[me] | effects; effects = 0; goto go_on }
    :: atomic { !HAS(has_turn, me) && me != 1 && me != 3 && me != 6 -> goto wait }
    :: !HAS(wanted, me) -> atomic { HAS(abandoned, me) && joins_abandoning > 0 -> goto leave }
    fi;
wait:
    atomic {
        if
        :: HAS(abandoned, me) -> goto leave
        :: !HAS(abandoned, me) && HAS(has_turn, me) ->
            apply(me); held[me] = effects; effects = 0; apply(me); goto go_on
        :: !HAS(abandoned | has_turn, me) && CAN_STEAL(me) ->
            assert(!waiter);
            steal(me); waiter = me; waiters_effects = effects; goto run_job
        :: !HAS(abandoned | has_turn, me) -> asleep = asleep | BIT(me)
        fi
    };
    atomic { !HAS(asleep, me) -> goto wait };

leave: /* the jump, and unwind */
    atomic {
        effects = 0;
        if
        :: me == 3 -> join = 1; goto not_wanted
        :: else -> cut_short = cut_short | BIT(me)
        fi
    };
go_on:
    atomic {
        if
        :: me == LAST -> goto finish
        :: me == 1 || me == 3 || me == 6 -> join = (me == 3); goto leave_step
        :: else -> job = me; join = JOIN_OF(me); end_stretch()
        fi
    };
    atomic { /* after_step */
        assert(HAS(allocated, job));
        if
        :: job == 0 || job == 2 -> replay(job); job = 0; goto run_replay
        :: else ->
            at_work--;
            step_ended = step_ended | BIT(job);
            if
            :: HAS(step_awaited, job) ->
                step_awaited = step_awaited & ~BIT(job); job = 0;
                assert(is_parked[join]); is_parked[join] = false; at_work++
            :: else -> job = 0; join = 0; goto find_job
            fi
        fi
    };

take_step:
    atomic {
        do
        :: awaited[join] != NONE && is_abandoning[join] && HAS(step_ended, awaited[join]) ->
            assert(HAS(allocated, awaited[join]));
            awaited[join] = NEXT_STEP(awaited[join])
#ifdef BUG_ONLY_THE_FIRST_ABANDONED_STEP_IS_AWAITED
            ; awaited[join] = NONE
#endif
        :: else -> break
        od;
        if
        :: awaited[join] == NONE -> goto end_abandoning
        :: awaited[join] != NONE && HAS(step_ended, awaited[join]) ->
            job = awaited[join]; replay(job); job = 0; goto run_replay
        :: else
        fi
    };
    atomic { /* hbrt_park_for_step */
        if
#ifndef BUG_PARKS_FOR_A_STEP_THAT_HAS_ENDED
        :: HAS(step_ended, awaited[join]) -> goto take_step
#endif
        :: else ->
            step_awaited = step_awaited | BIT(awaited[join]);
            is_parked[join] = true; at_work--; join = 0; goto find_job
        fi
    };

run_replay:
    atomic {
        if
#ifndef BUG_REPLAYS_WITHOUT_A_LOOK
        :: HAS(abandoned, me) && me == END_OF(join) -> end_replay(0); join = 0; goto leave
        :: HAS(abandoned, me) && me != END_OF(join) -> join = 0; goto leave
#endif
        :: else ->
            assert(!HAS(cut_short, replayed[join]));
            if
            :: me == END_OF(join) -> end_replay(replayed[join] + 1)
            :: else -> effects = BIT(me)
            fi;
            join = 0; goto work
        fi
    };

leave_step:
    atomic {
        if
        :: (join -> wants_inner_step : HAS(wanted, awaited[join])) ->
            if
            :: CAN_WITHDRAW -> withdraw_step(); goto abandon
            :: end_stretch(); goto take_step
            fi
        :: else
        fi
    };
not_wanted:
    atomic { if :: CAN_WITHDRAW -> withdraw_step() :: else fi };
abandon:
    atomic {
        is_abandoning[join] = true;
        abandoned = abandoned | (listed & UNWANTED(join));
#ifndef BUG_AN_ABANDONED_WAITER_SLEEPS_ON
        asleep = asleep & ~UNWANTED(join);
#endif
#ifdef BUG_THE_GATE_ENDS_TOO_SOON
        end_stretch();
#endif
        me = NONE
    };
    atomic { joins_abandoning++; goto take_step };

end_abandoning:
    atomic {
        joins_abandoning--;
        job = GATE_OF(SUCCESSOR(replayed[join]));
        for (me : job + 1 .. END_OF(join) - 1) { discard(me) }
    };
    atomic { me = job; begin_stretch(); end_stretch() };
    atomic {
        me = END_OF(join); begin_stretch();
        end_replay(job + 1);
        job = 0; join = 0;
        if
        :: HAS(abandoned, me) -> goto leave
        :: else -> goto work
        fi
    };

finish:
    atomic {
        assert(has_turn == BIT(LAST) && listed == BIT(LAST));
        apply(LAST);
        assert(applied == wanted);
        assert(at_work == 1 && !waiter && allocated == 0 && joins_abandoning == 0);
        assert(!deque[0] && !deque[1] && !deque[2]);
        finished = true
    };
done:
    self != 0 || finished
}

init {
    atomic {
        if :: wants_inner_step = true :: true fi;
        if
        :: wanted = BELOW(2) | BIT(LAST)
        :: wanted = BELOW(7) | BIT(LAST)
        :: wanted = BELOW(LAST + 1)
        fi;
        wanted = (wants_inner_step -> wanted : wanted & ~BIT(4));
        listed = BIT(LAST);
        has_turn = BIT(LAST);
        run thread(0);
        run thread(1);
        run thread(2)
    }
}
