// Checks the analyses' results against the graph and each other.
#ifndef HBGEN_ANALYSIS_VERIFY_H
#define HBGEN_ANALYSIS_VERIFY_H

#include "analysis/facts.h"
#include "ir/verify.h"

Violation check_dataflow(const FunctionFacts *facts);
// Of the roles, slices, ranges and forks.
Violation check_overlap(const FunctionFacts *facts);

#endif
