// The quick test that spares most files a parse.
#ifndef HBGEN_MENTIONS_H
#define HBGEN_MENTIONS_H

#include "support/source.h"

// False only if neither the source nor any header that it could include, under any condition,
// has anything of hbgen's. `flags` are the compiler's meaningful ones.
bool may_use_hbgen(const Source *source, Strings flags);

#endif
