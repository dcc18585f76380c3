// The ways to reach, read and write a cell, for walks and sweeps. $@ is the item or the cell.
#include "walk.h"

// Values that depend on no call and no cell.
static const Rule early_rules[] = {
    RULE(3, 0, "(a + ${own} + $k)"),
    RULE(2, 0, "(a * $k + ${own})"),
    RULE(1, 0, "mix(a, ${own})"),
};

static const Rule value_rules[] = {RULE(6, 0, "${early}"), RULE(1, ORDERED, "total")};
static const Rule often_rules[] = {RULE(1, 0, "${early} % 8u != 0")};

static const Rule array_rules[] = {
    RULE(4, 0, "out"),
    RULE(3, 0, "in"),
    KIND_RULE(GLOBAL_POINTER, 4, ABSOLUTE, "table_$$"),
};

// For `out` and `in`.
static const Rule arrays_rules[] = {
    RULE(1, 0, "table_$$, cells"),
    KIND_RULE(TWIN_PARAMETERS, 9, 0, "table_$$, table_$$"),
    KIND_RULE(FOR_IN_PLACE, 9, 0, "table_$$, table_$$"),
    KIND_RULE(GLOBAL_POINTER, 1, 0, "cells, table_$$"),
};

// The same pointer, as a `void *`.
#define DISGUISE_RULES(before, after)                                                              \
    KIND_RULE(UNION_POINTER, 4, 0, before "((disguise){.bits = (word)" after "}).any)"),           \
        KIND_RULE(UNION_POINTER, 3, 0, before "through_union(" after "))"),                        \
        KIND_RULE(INTEGER_POINTER, 3, 0, before "(((word)" after " | 1u) - 1u))"),                 \
        KIND_RULE(INTEGER_POINTER, 3, 0, before "from_bits((word)" after "))"),                    \
        KIND_RULE(COPIED_POINTER, 4, 0, before "through_copy(" after "))"),                        \
        KIND_RULE(COPIED_POINTER, 3, 0,                                                            \
                  before "({ void *from$# = " after ", *to$#; "                                    \
                         "memcpy(&to$#, &from$#, sizeof to$#); to$#; }))"),                        \
        KIND_RULE(OUTSIDE_POINTER, 6, 0, before "outside_pointer(" after "))"),                    \
        RULE(1, DISGUISES, before "unchanged(" after "))")

// The same item.
static const Rule route_rules[] = {
    RULE(12, 0, "$@"),
    RULE(1, DISGUISES, "$@->self"),
    DISGUISE_RULES("((item *)", "$@"),
    KIND_RULE(OUTSIDE_POINTER, 3, 0, "outside_item($@->id)"),
    KIND_RULE(GLOBAL_POINTER, 5, 0, "(items + $@->id)"),
    KIND_RULE(DOWNCAST, 4, 0, "((item *)&$@->base)"),
    KIND_RULE(DOWNCAST, 3, 0, "from_base(&$@->base)"),
    KIND_RULE(CONTAINER_CAST, 4, 0, "CONTAINER_OF(&$@->link)"),
    KIND_RULE(CONTAINER_CAST, 3, 0, "from_link(&$@->link)"),
};

// The same cell.
static const Rule detour_rules[] = {
    RULE(30, 0, "$@"),
    DISGUISE_RULES("(*(unsigned *)", "(unsigned *)&$@"),
};

// A walk whose cells are _Atomic binds `read` and `write` afresh.
static const Rule read_rules[] = {RULE(1, 0, "${read_any}")};
static const Rule write_rules[] = {RULE(1, 0, "${write_any}")};
static const Rule read_any_rules[] = {RULE(1, 0, "${load|${detour}}")};
static const Rule write_any_rules[] = {RULE(1, 0, "${store|${detour}}")};

static const Rule load_rules[] = {
    RULE(16, 0, "$@"),
    RULE(2, 0, "load(&$@)"),
    RULE(1, DISGUISES, "(unsigned)*(const unsigned char *)&$@"),
    KIND_RULE(COPIED_POINTER, 2, 0,
              "({ unsigned copy$#; memcpy(&copy$#, &$@, sizeof copy$#); copy$#; })"),
    KIND_RULE(ATOMIC_BUILTIN, 6, 0, "__atomic_load_n(&$@, __ATOMIC_ACQUIRE)"),
    KIND_RULE(OUTSIDE_CALL, 10, 0, "outside_load(&$@)"),
};

static const Rule store_rules[] = {
    RULE(6, 0, "$@ = ${value};\n"),
    RULE(4, 0, "$@ += ${value};\n"),
    RULE(1, 0, "$@++;\n"),
    RULE(2, DISGUISES, "stir(&$@, ${value});\n"),
    RULE(1, DISGUISES, "{\nunsigned *alias$# = &$@;\n*alias$# ^= ${value};\n}\n"),
    RULE(1, DISGUISES, "*(unsigned char *)&$@ ^= (unsigned char)${value};\n"),
    KIND_RULE(COPIED_POINTER, 4, 0, "memcpy(&$@, &(unsigned){${value}}, sizeof(unsigned));\n"),
    KIND_RULE(ATOMIC_BUILTIN, 60, 0, "${atomic_store}"),
    KIND_RULE(CLEANUP_HANDLER, 20, 0, "store_on_leaving(&$@, ${value});\n"),
    KIND_RULE(
        CLEANUP_HANDLER, 10, 0,
        "{\n__attribute__((cleanup(run_errand), unused)) errand last$# = {&$@, ${value}};\n}\n"),
    KIND_RULE(CALLBACK, 15, 0, "store_by_sorting(&$@, ${value});\n"),
    KIND_RULE(CALLBACK, 8, 0,
              "{\nconst errand key$# = {&$@, ${value}};\n"
              "${add|(unsigned)!bsearch(&key$#, &key$#, 1, sizeof key$#, compare_errands)}}\n"),
    KIND_RULE(CALLBACK, 8, 0, "outside_apply(stir, &$@, ${value});\n"),
    KIND_RULE(OUTSIDE_CALL, 12, 0, "outside_stir(&$@, ${value});\n"),
    KIND_RULE(OUTSIDE_CALL, 6, 0, "outside_stir_at((word)&$@, ${value});\n"),
    KIND_RULE(OUTSIDE_CALL, 6, 0, "outside_kernel(&$@, ${value});\n"),
    KIND_RULE(BUILTIN_NAME, 15, 0, "expect(&$@, ${value});\n"),
    KIND_RULE(BUILTIN_NAME, 15, 0, "${add|expect(&$@, ${early})}"),
    KIND_RULE(BUILTIN_NAME, 15, 0, "prefetch(&$@);\n"),
    KIND_RULE(BUILTIN_NAME, 15, 0, "assume(&$@, ${value});\n"),
};

static const Rule atomic_store_rules[] = {
    RULE(3, 0, "__atomic_store_n(&$@, ${value}, __ATOMIC_RELEASE);\n"),
    RULE(2, 0, "__atomic_fetch_add(&$@, ${value}, __ATOMIC_RELAXED);\n"),
    RULE(1, 0, "${add|__atomic_exchange_n(&$@, ${early}, __ATOMIC_SEQ_CST)}"),
    RULE(1, 0, "__atomic_store(&$@, &(unsigned){${value}}, __ATOMIC_RELAXED);\n"),
    // These two write through their second argument.
    RULE(1, 0, "__atomic_load(&(unsigned){${value}}, &$@, __ATOMIC_RELAXED);\n"),
    RULE(1, 0,
         "__atomic_compare_exchange_n(&(unsigned){${value}}, &$@, 1u, 0, __ATOMIC_RELAXED, "
         "__ATOMIC_RELAXED);\n"),
    RULE(2, 0, "__sync_fetch_and_xor(&$@, ${value});\n"),
    RULE(1, 0, "(void)__sync_lock_test_and_set(&$@, ${value});\n"),
    RULE(1, 0, "(void)__sync_val_compare_and_swap(&$@, $@, ${value});\n"),
    RULE(1, 0, "__sync_lock_release(&$@);\n"),
};

static const Rule c11_read_rules[] = {
    RULE(2, 0, "$@"),
    RULE(1, 0, "atomic_load(&$@)"),
    RULE(1, 0, "atomic_load_explicit(&$@, memory_order_relaxed)"),
};

static const Rule c11_write_rules[] = {
    RULE(1, 0, "$@ += ${value};\n"),
    RULE(2, 0, "atomic_store(&$@, ${value});\n"),
    RULE(2, 0, "atomic_fetch_add_explicit(&$@, ${value}, memory_order_relaxed);\n"),
    RULE(1, 0, "${add|atomic_exchange(&$@, ${early})}"),
};

const Table access_tables[] = {
    TABLE(early),     TABLE(value),  TABLE(often), TABLE(array),        TABLE(arrays),
    TABLE(route),     TABLE(detour), TABLE(read),  TABLE(write),        TABLE(read_any),
    TABLE(write_any), TABLE(load),   TABLE(store), TABLE(atomic_store), TABLE(c11_read),
    TABLE(c11_write), END_OF_TABLES,
};
