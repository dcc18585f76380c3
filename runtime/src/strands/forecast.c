#include "strands/forecast.h"

#include "platform/settings.h"

_Alignas(APART) _Atomic(const hbrt_machine *) hbrt_forecasts[FORECASTS];

/* It writes only on a change, since every thread of the call comes here. */
void hbrt_expect_long_steps(struct call *call, bool expected) {
    if (expects_long_steps(call) == expected) return;
    atomic_store_explicit(&call->long_steps, expected, memory_order_relaxed);
}

void hbrt_take_forecast(struct call *call, const hbrt_machine *machine) {
    atomic_store_explicit(forecast_for(machine), NULL, memory_order_relaxed);
    if (hbrt_worker_count() == 1) return;
    hbrt_expect_long_steps(call, true);
    call->forecast_taken_at = hbrt_now();
}

/* No poll need follow a task's last step, so the forecast is judged by the whole call's time. */
void hbrt_leave_forecast(const struct call *call, const hbrt_machine *machine) {
    const int64_t beat = SETTING(beat);
    const uint64_t taken_at = call->forecast_taken_at;
    if (beat < 0 || (taken_at && hbrt_now() - taken_at < (uint64_t)beat * BEATS_IN_A_LONG_STEP))
        return;
    atomic_store_explicit(forecast_for(machine), machine, memory_order_relaxed);
}
