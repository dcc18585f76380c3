#pragma once
#include <hbgen.h>
#include "../../trees.h"
uint64_t on_even(const node *n);
HB_PARALLEL uint64_t on_odd(const node *n);
