// The input of the json kernel.
#ifndef BENCH_DOCUMENTS_H
#define BENCH_DOCUMENTS_H

#include "kernels/json.h"

#include <stdint.h>

// The same `items` items on every run, each from malloc.
Json *build_document(int items);
void free_document(Json *document);

// Depends on every field, and on the items' order and nesting.
uint64_t checksum_of_document(const Json *document);

#endif
