// The code for totals that are kept in parts and combined at a join.
#ifndef HBGEN_TOTALS_H
#define HBGEN_TOTALS_H

#include "emit/machine.h"

const char *identity_text(Fold fold, const Type *type);
const char *folding_text(const Machine *machine, Fold fold, const Type *type, const char *total,
                         const char *term);
Code *fold_from_log(const Machine *machine, Code *last, Fold fold, const Type *type,
                    const char *total);
Naming naming_in_range(Naming naming, const ReducedLoop *reduced);
void end_range(Machine *machine, Naming naming, bool is_last, Code *last);
Code *combine_ranges(Machine *machine, Naming naming, const ReducedLoop *reduced, Code *last);

#endif
