#include "parts.h"
static long visits;
void note_visit(const node *n) { visits += n->v > 0; }
