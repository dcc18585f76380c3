/* A thread's rounding, flush-to-zero and trapping modes. Where it can, this reads the registers
 * itself, because <fenv.h> would make every program link libm. */
#ifndef HBRT_FLOAT_MODES_H
#define HBRT_FLOAT_MODES_H

#include <stdint.h>

#if defined(__x86_64__) && !defined(HBRT_PORTABLE)
#define HBRT_OWN_FLOAT_MODES 1

struct float_modes {
    uint32_t sse;
    uint16_t x87;
};

static inline void get_float_modes(struct float_modes *modes) {
    __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(modes->sse), "=m"(modes->x87));
}

static inline void set_float_modes(const struct float_modes *modes) {
    /* An x87 exception left pending by an earlier task would trap once it was unmasked. */
    __asm__ volatile("ldmxcsr %0; fnclex; fldcw %1" : : "m"(modes->sse), "m"(modes->x87));
}

#elif defined(__aarch64__) && !defined(HBRT_PORTABLE)
#define HBRT_OWN_FLOAT_MODES 1

struct float_modes {
    uint64_t control;
};

static inline void get_float_modes(struct float_modes *modes) {
    __asm__ volatile("mrs %0, fpcr" : "=r"(modes->control));
}

static inline void set_float_modes(const struct float_modes *modes) {
    __asm__ volatile("msr fpcr, %0" : : "r"(modes->control));
}

#else

#include <fenv.h>

struct float_modes {
    fenv_t environment;
};

static inline void get_float_modes(struct float_modes *modes) { fegetenv(&modes->environment); }
static inline void set_float_modes(const struct float_modes *modes) {
    fesetenv(&modes->environment);
}

#endif

#endif
