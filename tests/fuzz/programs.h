// The families of program. Each writes its functions, and `unsigned run_SEED(node *n)` if it is a
// traversal or a fold, or else `unsigned run_SEED(item *n)`.
#ifndef FUZZ_PROGRAMS_H
#define FUZZ_PROGRAMS_H

void put_traversal(unsigned seed);
void put_fold(unsigned seed);
void put_walk(unsigned seed);
void put_sweep(unsigned seed);
void put_jumps(unsigned seed);
void put_stack_guard(unsigned seed);
void put_effects(unsigned seed);
void put_search(unsigned seed);
void put_overlap(unsigned seed);
void put_divided(unsigned seed);

// Starts a file that has programs from any of the last four.
extern const char effects_prelude[];

#endif
