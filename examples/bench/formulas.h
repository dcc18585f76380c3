// The input of the parser kernel.
#ifndef BENCH_FORMULAS_H
#define BENCH_FORMULAS_H

// The same `count` short formulas on every run, in one block to free. Each ends in a null byte.
char *build_formulas(int count);

#endif
