// The functions that options ask for, besides those that are annotated.
#ifndef HBGEN_SELECTION_H
#define HBGEN_SELECTION_H

#include "support/list.h"

#include <stdbool.h>

typedef struct {
    Strings parallel_names, search_names, iterative_names;
    bool iterative_all;
} Selection;

#endif
