// The grammar of searches: a walk over the items with any of a board, an early stop and a bound.
//
// These invariants keep the promises.
// - Each move is undone, unless a hit is on its way to the outermost call. On a board that is only
//   overwritten, a call writes the cell at its depth, and reads those before it and the last.
// - A call writes nothing but the board, shared state and its caller's `part`, so it is safe to
//   abandon. One that may be abandoned allocates only inside an effect.
// - A cost only gets worse on the way down. Beside a bound, nothing shows which items were visited:
//   effects stand in the bound's `if` or follow a hit, and no hit can be pruned.
// - A branch is endless only past an item that is sure to be reached, and to be a hit.
#ifndef FUZZ_SEARCH_H
#define FUZZ_SEARCH_H

#include "effects.h"

#define SEARCH_FACT(bit) ((Facts)1 << (40 + (bit)))
#define HAS_BOARD SEARCH_FACT(0)
#define FLAT SEARCH_FACT(1)        // its cells are one array
#define IS_ARRAY SEARCH_FACT(2)    // and not a struct
#define IS_STRUCT SEARCH_FACT(3)   // with its cells inside it, or on the heap
#define RESTORED SEARCH_FACT(4)    // this function makes moves and undoes them
#define OVERWRITTEN SEARCH_FACT(5) // it only makes them
#define STILL SEARCH_FACT(6)       // it makes none
#define BOUNDED SEARCH_FACT(7)
#define UNBOUNDED SEARCH_FACT(8)
#define VISITS_TIES SEARCH_FACT(9) // a cost that equals the bound is not pruned
#define SUMS SEARCH_FACT(10)       // the result takes in those of all the calls
#define TOTALS SEARCH_FACT(11)     // of the calls so far, until they come to enough
#define HITS SEARCH_FACT(12)       // it is ${miss}, or else ends the whole search
#define INTEGRAL SEARCH_FACT(13)   // and is an integer
#define ZERO_MISSES SEARCH_FACT(14)
#define ZERO_HITS SEARCH_FACT(15)
#define MAY_SKIP SEARCH_FACT(16) // no item has to be reached
#define JUMPS SEARCH_FACT(17)    // ${stop} is a return or a goto

extern const Table board_tables[], bound_tables[], attempt_tables[];

#endif
