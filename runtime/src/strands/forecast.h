/* Whether a call's next steps are likely to be long. No beat can come during one, so what other
 * threads could do meanwhile has to be on offer before it. The best guess is what the last steps
 * were like, in this call or in the machine's previous one. All of it is a hint, and so relaxed. */
#ifndef HBRT_FORECAST_H
#define HBRT_FORECAST_H

#include "scheduler/job.h"

enum { BEATS_IN_A_LONG_STEP = 4, FORECASTS = 64 };

/* Machines whose last call ended on long steps. Only compared, since one may have been unloaded. */
extern _Atomic(const hbrt_machine *) hbrt_forecasts[FORECASTS];

static inline _Atomic(const hbrt_machine *) *forecast_for(const hbrt_machine *machine) {
    return &hbrt_forecasts[(uintptr_t)machine / 32 % FORECASTS];
}

static inline bool has_forecast(const hbrt_machine *machine) {
    return atomic_load_explicit(forecast_for(machine), memory_order_relaxed) == machine;
}

static inline bool expects_long_steps(const struct call *call) {
    return atomic_load_explicit(&call->long_steps, memory_order_relaxed);
}

void hbrt_expect_long_steps(struct call *call, bool expected);

/* For the caller: at the start if the machine has a forecast, and at the end if the call still
 * expects long steps. */
void hbrt_take_forecast(struct call *call, const hbrt_machine *machine);
void hbrt_leave_forecast(const struct call *call, const hbrt_machine *machine);

#endif
