/* The serial program, to compare with. */
#include "search_route.h"

#define find_route plain_find_route
#define findings plain_findings
#include "search_route.c" /* NOLINT(bugprone-suspicious-include): under other names */
