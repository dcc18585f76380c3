// expect: error header cannot be copied
#include <hbgen.h>
#include "included/level.h"

int main(void) { return count(0); }
