#include "observation/observer.h"

_Thread_local struct observer *hbrt_this_observer HBRT_FAST_TLS;
