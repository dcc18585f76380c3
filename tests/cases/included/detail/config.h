#ifndef NEST_CONFIG_H
#define NEST_CONFIG_H
#include "../nest.h"
#if __has_include("limits.inc")
#include "limits.inc"
#endif
#ifdef NEST_NEVER
#include "missing.h"
#endif
static const int nest_unused = 3;
#endif
