// Whether an index seems to lead to another iteration's element. These are guesses.
#ifndef HBGEN_ANALYSIS_NEIGHBOURS_H
#define HBGEN_ANALYSIS_NEIGHBOURS_H

#include "analysis/one_iteration.h"

typedef enum { SPREAD_NONE, SPREAD_EVEN, SPREAD_BUNCHED, SPREAD_OTHER } Spread;

// That of the most telling term: an even one keeps iterations apart, whatever the others do.
Spread spread_of_path(Path path, const Symbol *counter);
// As in `a[i + j]` or `a[i / 2]`, where neighbouring iterations reach the same elements.
bool slides(const Iteration *iteration, Path path);
const Access *neighbour_of(const Iteration *iteration, const Access *write);
// As `x % 50` and `i * x` are, where the loop changes `x`.
bool has_erratic_term(const Iteration *iteration, Path path);
// As `a[n - i]` and `a[2 * i]` do beside `a[i]`, or `a[j][i]` beside `a[i][j]`.
bool moves_otherwise(Path own, Path other, const Symbol *counter);
bool has_written_counterpart(const Iteration *iteration, const Access *write);

#endif
