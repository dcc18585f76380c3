// hbgen rewrites one text. So an included file that holds code to transform is first pasted into
// the main file, in place of its #include and under a #line that keeps its name.
#ifndef HBGEN_PASTE_H
#define HBGEN_PASTE_H

#include "syntax/unit.h"

// The unit with the files pasted in that define the functions, or that their bodies include. Null
// if there are none that can be. Adds their paths to `pasted`.
Unit *read_with_files_pasted(const Unit *unit, Functions functions, Strings *pasted);

#endif
