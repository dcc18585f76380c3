// The output file: the rewrites of all the views in one text. What they share is written once, and
// the rest under a test of which view the compiler has.
#ifndef HBGEN_ASSEMBLE_H
#define HBGEN_ASSEMBLE_H

#include "emit/rewrite.h"
#include "views/views.h"

// There is a rewrite for each view, and the first did not fail.
Text assemble_output(const Views *views, Rewrites rewrites, bool has_line_directives);

#endif
