// What keeps a whole cycle serial: a hazard in anything that would overlap, or an HB_FOR whose
// promise is in doubt.
#ifndef HBGEN_RACES_H
#define HBGEN_RACES_H

#include "analysis/marks.h"
#include "analysis/obstacle.h"

// It has a reason if there is a race.
Obstacle find_race(CycleFacts cycle, Marks marks);
// The writes that all siblings, or all iterations, seem to make to one place.
Locations find_contested(CycleFacts cycle, Marks marks);

#endif
