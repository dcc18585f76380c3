// What hbgen knows of code whose body it cannot see.
#ifndef HBGEN_LIBRARY_H
#define HBGEN_LIBRARY_H

#include "effects/summary.h"

// For a call, a builtin or an asm statement. Null where the callee's own body is to be read.
const Summary *library_summary(const Node *call);
// It may do anything to whatever it can reach.
const Summary *unknown_summary(const Node *call);
// The function that a call such as qsort's runs on the elements that it is given; or null.
Function *comparison_function(const Node *call);

#endif
