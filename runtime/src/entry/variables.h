/* The HB_* variables of the environment. */
#ifndef HBRT_VARIABLES_H
#define HBRT_VARIABLES_H

/* Turns them into settings, the first time only. */
void hbrt_load_variables(void);

void hbrt_lock_variables(void);
void hbrt_unlock_variables(void);

#endif
