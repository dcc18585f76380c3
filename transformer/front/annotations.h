// Looks for annotations in a file that libclang cannot read whole.
#ifndef HBGEN_ANNOTATIONS_H
#define HBGEN_ANNOTATIONS_H

#include "front/read.h"

// Whether the file has an HB_FOR, or itself declares a function that it or a header annotates.
bool seems_annotated(Input input);

#endif
