// Functions that stand for another source file: hbgen sees only their declarations.
#ifndef FUZZ_OUTSIDE_H
#define FUZZ_OUTSIDE_H

#include "helpers.h"

void *outside_pointer(void *pointer);
item *outside_item(int id);
unsigned outside_load(const unsigned *cell);
void outside_stir(unsigned *cell, unsigned value);
void outside_stir_at(word address, unsigned value);
void outside_stir_item(int id, unsigned value);
void outside_apply(void (*action)(unsigned *, unsigned), unsigned *cell, unsigned value);
void outside_summarise(summary *s, unsigned value);
unsigned outside_set_errno(unsigned value);
unsigned outside_set_state(unsigned value);
unsigned outside_state(void);
void outside_require(int condition, unsigned value);
__attribute__((noreturn)) void outside_exit(unsigned value);
extern void (*outside_kernel)(unsigned *cell, unsigned value);

// Named like builtins.
unsigned expect(unsigned *cell, unsigned value);
void prefetch(unsigned *cell);
void assume(unsigned *cell, unsigned value);

#ifndef __HBGEN__
static unsigned hidden_state;

void *outside_pointer(void *pointer) { return pointer; }
item *outside_item(int id) { return &items[id]; }
unsigned outside_load(const unsigned *cell) { return *cell; }
void outside_stir(unsigned *cell, unsigned value) { stir(cell, value); }
void outside_stir_at(word address, unsigned value) { stir(from_bits(address), value); }
void outside_stir_item(int id, unsigned value) { stir(&items[id].w, value); }
void outside_apply(void (*action)(unsigned *, unsigned), unsigned *cell, unsigned value) {
    action(cell, value);
}
void outside_summarise(summary *s, unsigned value) { summarise(s, value); }
unsigned outside_set_errno(unsigned value) { return (unsigned)(errno = (int)(value % 30)); }
unsigned outside_set_state(unsigned value) { return hidden_state = value; }
unsigned outside_state(void) { return hidden_state; }
void outside_require(int condition, unsigned value) {
    if (!condition) outside_exit(value);
}
void outside_exit(unsigned value) { exit(FIRST_EXIT_STATUS + (int)(value % 100)); }
void (*outside_kernel)(unsigned *cell, unsigned value) = stir;

unsigned expect(unsigned *cell, unsigned value) { return *cell += value; }
void prefetch(unsigned *cell) { stir(cell, 1); }
void assume(unsigned *cell, unsigned value) { *cell ^= value; }
#endif

#endif
