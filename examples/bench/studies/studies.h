// Each study measures one thing and prints its tables.
#ifndef BENCH_STUDIES_H
#define BENCH_STUDIES_H

#include "compare.h"

void study_speedups(Session *session);
void study_beats(Session *session);
void study_span(Session *session);
void study_cores(Session *session);
void study_depth(Session *session);
void study_translation(Session *session);

#endif
