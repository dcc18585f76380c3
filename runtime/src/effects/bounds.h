/* Each stretch's views of its call's bounds. What a stretch finds goes only to those after it. */
#ifndef HBRT_BOUNDS_H
#define HBRT_BOUNDS_H

#include "effects/turns.h"

/* With the turn: shows later stretches the true values, if they have changed. */
void hbrt_publish_bounds(struct stretch *own);

#endif
