// The rows of the benchmark: a kernel and an input.
#ifndef BENCH_WORKLOADS_H
#define BENCH_WORKLOADS_H

#include "support.h"
#include "trees.h"

typedef enum { SCALE_QUICK, SCALE_DEFAULT, SCALE_PAPER, SCALE_COUNT } Scale;

typedef struct {
    Kernel kernel;
    Shape shape;
} Workload;

enum { WORKLOAD_COUNT = 42 };
extern const Workload workloads[WORKLOAD_COUNT];

extern const char *const kernel_names[KERNEL_TOUR + 1];
extern const char *const shape_names[SHAPE_CHAIN + 1];

Label workload_name(const Workload *workload);
bool has_shared_effects(const Workload *workload);

typedef struct {
    const Workload *workload;
    Input input;
    void *memory;
} Instance;

int size_at_scale(const Workload *workload, Scale scale);
Instance build_instance(const Workload *workload, int size);
void free_instance(Instance *instance);

// A sort or an update needs fresh data before each call, and its result is read from them after it.
bool changes_input(const Input *input);
void reset_input(const Input *input);
uint64_t checksum_of_input(const Input *input);

#endif
