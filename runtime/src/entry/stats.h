#ifndef HBRT_STATS_H
#define HBRT_STATS_H

/* The lines that HB_STATS and HB_PROFILE ask for. */
void hbrt_report_at_exit(void);

#endif
