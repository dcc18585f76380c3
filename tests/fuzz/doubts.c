// Walks whose calls do conflict, in a way that hbgen must see or suspect. The conflict is written
// plainly, and they still have to give the serial answer.
#include "walk.h"

#define FALSE_PROMISE(more) "", .revokes = (COMMUTES | DISGUISES | (more))
#define PASSING(parameter, first)                                                                  \
    "extra_parameters", parameter, "first_extras", first, "extra_arguments", ", p"
#define IN_GLOBAL "fill", "0", "mark", "table_$$[${key}]"
#define IN_PARAMETER "fill", "0", "mark", "p[${key}]", PASSING(", unsigned *p", ", table_$$")
#define VISITED "entry", "${visit_once}"
#define MEMO "entry", "if (${is_marked}) return ${mark};\n", "return", "${remember}"

static const Rule doubt_rules[] = {
    RULE(1, DISGUISES, ""),
    KIND_RULE(VISITED_SET, 99, TANGLED, FALSE_PROMISE(0), BINDS(IN_GLOBAL, VISITED)),
    KIND_RULE(VISITED_SET, 99, TANGLED, FALSE_PROMISE(0), BINDS(IN_PARAMETER, VISITED)),
    KIND_RULE(MEMO_TABLE, 99, TANGLED, FALSE_PROMISE(0), BINDS(IN_GLOBAL, MEMO)),
    KIND_RULE(MEMO_TABLE, 99, TANGLED, FALSE_PROMISE(0), BINDS(IN_PARAMETER, MEMO)),
    KIND_RULE(SHARED_POINTER, 99, PARALLEL, FALSE_PROMISE(0),
              BINDS(PASSING(", unsigned *p", ", &scalar_$$"), "entry", "${sometimes}${hand_over}")),
    KIND_RULE(OUTPUT_IS_INPUT, 99, PARALLEL, FALSE_PROMISE(MAY_LOOP),
              BINDS("extra_parameters", ", unsigned *to, const unsigned *from", "first_extras",
                    ", &scalar_$$, &n->v", "extra_arguments", ", ${relay}", "locals", "${middle}",
                    "entry", "${sometimes}${advance}")),
    KIND_RULE(PARENT_LINK, 99, PARALLEL | TREE, FALSE_PROMISE(0), BINDS("entry", "${report_up}")),
    KIND_RULE(SHARED_ATOMIC, 99, PARALLEL, "static _Atomic unsigned tickets_$$;\n",
              .revokes = COMMUTES | DISGUISES,
              BINDS("counter", "tickets_$$", "prepare", "tickets_$$ = scalar_$$;\n", "entry",
                    "${sometimes}${use_ticket|${ticket}}")),
    KIND_RULE(SHARED_ATOMIC, 50, PARALLEL, "static _Atomic unsigned tickets_$$;\n",
              .revokes = COMMUTES | DISGUISES,
              BINDS(PASSING(", _Atomic unsigned *p", ", &tickets_$$"), "counter", "(*p)", "entry",
                    "${sometimes}${use_ticket|${ticket}}")),
    KIND_RULE(CONFLICTING_PAIR, 99, PARALLEL | ARRAY, FALSE_PROMISE(0),
              BINDS("array", "out", "entry", "out[mid] = out[mid] * 3u + a;\n", "rest",
                    "${one_twice}${after}${finish|total}")),
    KIND_RULE(CONFLICTING_PAIR, 30, PARALLEL | TREE, FALSE_PROMISE(0),
              BINDS("cell_of", "$@->w", "entry", "n->w = n->w * 3u + a;\n", "rest",
                    "${one_twice}${after}${finish|total}")),
    KIND_RULE(ARGUMENT_READS, 99, ARRAY, FALSE_PROMISE(MAY_LOOP),
              BINDS("array", "out", "entry", "out[mid] += a;\n", "argument", "${carry}")),
};

static const Rule is_marked_rules[] = {
    RULE(3, 0, "${mark}"),
    RULE(2, 0, "${mark} != 0"),
    RULE(1, 0, "${mark} > 0"),
};

static const Rule visit_once_rules[] = {
    RULE(4, 0, "if (${is_marked}) ${give_up}${mark} = 1;\n"),
    RULE(2, 0, "if (${is_marked}) ${give_up}${mark} = a | 1u;\n"),
    RULE(1, 0, "if (depth > 99 || ${is_marked}) ${give_up}${mark}++;\n"),
    RULE(1, 0, "if (${is_marked}) {\n${give_up}} else {\n${mark} |= 2u;\n}\n"),
};

static const Rule remember_rules[] = {
    RULE(1, 0, "{\nconst unsigned found$# = ($@) | 1u;\n${mark} = found$#;\nreturn found$#;\n}\n"),
    RULE(1, 0, "return ${mark} = ($@) | 1u;\n"),
};

static const Rule sometimes_rules[] = {RULE(2, 0, ""), RULE(1, 0, "if (${often}) ")};

// A number that differs between siblings could be an index, and would lift the suspicion.
static const Rule hand_over_rules[] = {
    RULE(2, 0, "outside_stir(p, (unsigned)depth + $k);\n"),
    RULE(1, 0, "outside_kernel(p, (unsigned)depth + $k);\n"),
    RULE(1, 0, "outside_apply(stir, p, (unsigned)depth + $k);\n"),
};

static const Rule middle_rules[] = {
    RULE(2, 0, "unsigned middle[1] = {$k};\n"),
    RULE(1, 0, "unsigned room = $k, *const middle = &room;\n"),
    RULE(1, ITEMS, "unsigned *middle = n->result;\n"),
};

static const Rule relay_rules[] = {
    RULE(1, FIRST_CHILD, "middle, from"),
    RULE(1, SECOND_CHILD, "to, middle"),
};

static const Rule advance_rules[] = {
    RULE(1, 0, "*to = *from * 5u + ${early};\n"),
    RULE(1, 0, "to[0] += from[0] ^ ${early};\n"),
    RULE(1, 0, "stir(to, load(from));\n"),
};

static const Rule report_up_rules[] = {
    RULE(3, 0, "if (n->up) n->up->result[0] = n->up->result[0] * 3u + ${early};\n"),
    RULE(1, 0, "if (n->up) n->up->result[0] = ${early};\n"),
    RULE(1, 0, "if (n->up) stir(&n->up->result[0], ${early});\n"),
    RULE(2, 0, "for (item *u = n->up; u; u = u->up) u->result[0] = mix(u->result[0], a);\n"),
};

static const Rule ticket_rules[] = {
    RULE(3, 0, "${counter}++"),
    RULE(1, 0, "(${counter} += 1u)"),
    RULE(2, 0, "atomic_fetch_add(&${counter}, 1u)"),
    RULE(1, 0, "atomic_exchange(&${counter}, (unsigned)a)"),
};

static const Rule use_ticket_rules[] = {
    RULE(2, 0, "total += $@ * ${early};\n"),
    RULE(1, 0, "if ($@ % 3u == 0) total *= 5u;\n"),
    RULE(2, ITEMS, "cells[$@ % MAX_ITEMS] = a;\n"),
};

// Only the first levels repeat a call, or the time would be exponential.
static const Rule one_twice_rules[] = {
    RULE(2, 0, "${left}${between}${right}if (depth < 3) {\n${left}}\n"),
    RULE(1, 0, "${left}${right}${between}if (depth < 3) {\n${right}}\n"),
    RULE(2, 0, "if (depth % 3 == ${side}) {\n${left}${left}} else {\n${left}${right}}\n"),
};

static const Rule carry_rules[] = {
    RULE(1, FIRST_CHILD, "${early}"),
    RULE(3, SECOND_CHILD, "out[mid - 1]"),
    RULE(1, SECOND_CHILD, "out[${low}] + ${early}"),
};

const Table doubt_tables[] = {
    TABLE(doubt),     TABLE(is_marked),  TABLE(visit_once), TABLE(remember), TABLE(sometimes),
    TABLE(hand_over), TABLE(middle),     TABLE(relay),      TABLE(advance),  TABLE(report_up),
    TABLE(ticket),    TABLE(use_ticket), TABLE(one_twice),  TABLE(carry),    END_OF_TABLES,
};
