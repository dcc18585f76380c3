#pragma once
#include <hbgen.h>
#include "../../trees.h"
void note_visit(const node *n);
uint64_t on_even(const node *n);
HB_PARALLEL uint64_t on_odd(const node *n);
