// Looks for annotations in a file that libclang cannot read whole.
#ifndef HBGEN_ANNOTATIONS_H
#define HBGEN_ANNOTATIONS_H

#include "front/read.h"

// Whether its own text, outside directives, has an HB_FOR or an annotated definition.
bool spells_annotated_code(const Source *source);
// The same, or whether it declares a function that a macro or a header annotates.
bool seems_annotated(Input input);

#endif
