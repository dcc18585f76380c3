// The grammar of walks: one small recursive function, with a few accesses to memory around its
// calls. It is small because one access that holds the calls in order hides a fault about another.
//
// These invariants keep the HB_PARALLEL promise, which only doubts.c breaks.
// - An activation owns the cells of its subtree, or of its part of the arrays, and may read and
//   write them anywhere between its calls. It may also read, but never write, its caller's.
// - Where calls share items, none of those calls writes: see ${may_write}.
// - Guards read no cell. Arguments read the item's own cells, which no call writes, and the
// child's.
// - An iteration of an HB_FOR touches only its child's cells, and accumulates into locals.
// - At most one call writes a global (${alone}), and only the outermost reads it (${outermost}).
// And these keep programs well defined.
// - Arithmetic is unsigned. A ${read}, a ${value} and the name of a cell have no side effect.
// - An expression that has a call reads no cell outside that call's arguments.
#ifndef FUZZ_WALK_H
#define FUZZ_WALK_H

#include "grammar.h"

// Facts beyond those of grammar.h. PRESENT holds throughout a walk that stops at the leaves.
#define WALK_FACT(bit) ((Facts)1 << (32 + (bit)))
#define ITEMS WALK_FACT(0)       // it recurses on items
#define TREE WALK_FACT(1)        // which are not shared
#define ARRAY WALK_FACT(2)       // it recurses on the halves of `out` and `in`
#define ABSOLUTE WALK_FACT(3)    // whose indices are those of the global table too
#define GRID WALK_FACT(4)        // it recurses on the neighbours of a square
#define UNSHARED WALK_FACT(5)    // a tree or an array
#define TANGLED WALK_FACT(6)     // many paths lead to one item or square
#define COMMUTES WALK_FACT(7)    // calls may be operands whose order C leaves open
#define MAY_LOOP WALK_FACT(8)    // any child may get the same arguments as any other
#define FIRST_CHILD WALK_FACT(9) // of a fixed two
#define SECOND_CHILD WALK_FACT(10)
#define TRUE_INDEX WALK_FACT(11)  // $c is n->kid[$i]
#define HAS_TWIN WALK_FACT(12)    // `m` is `n`
#define HAS_OWN WALK_FACT(13)     // ${own_alias} is one of the item's own cells
#define HAS_BELOW WALK_FACT(14)   // ${below_alias} is a cell that a call writes
#define HAS_ABOVE WALK_FACT(15)   // ${above} is a cell of the caller's
#define HAS_BIAS WALK_FACT(16)    // every call reads a global, which the outermost writes
#define MAY_SIGNAL WALK_FACT(17)  // ${alone} and ${outermost} are bound
#define HAS_DIVISOR WALK_FACT(18) // a call on an item whose v % 16 is zero never returns
#define STOPS WALK_FACT(19)       // the program may end in mid-walk
#define DISGUISES WALK_FACT(20)   // no conflict between calls has to stay visible
#define SHARES WALK_FACT(21)      // some item has two ways to it
#define UNDER_WAY WALK_FACT(22)   // a call may have been made

extern const Table shape_tables[], parameter_tables[], doubt_tables[], descent_tables[],
    step_tables[], access_tables[], choice_tables[];

// choices.c
void put_choices(const Scope *scope);

#endif
