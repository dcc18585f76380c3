// Finds visited sets and memo tables: places that a guard tests, and that the function then sets.
// They make sense only where calls reach the same thing. This is a guess, for suspicion alone.
#ifndef HBGEN_MARKS_H
#define HBGEN_MARKS_H

#include "analysis/steering.h"

typedef struct {
    Location write;
    bool is_in_node; // a member of each node, and not an element of one array
    bool is_memo;    // the function returns what it finds there
} Mark;
typedef LIST(Mark) Marks;

Marks find_marks(CycleFacts cycle);
// The mark that a write in a summary sets; or null.
const Mark *mark_set_by(Marks marks, const Access *write);

#endif
