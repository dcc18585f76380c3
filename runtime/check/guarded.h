/* Atomic accesses, and those made under a lock. Two that overlap may be no race, so one cannot
 * stand for another as in a cell, and each word keeps a list of them. Every `part` lies in the
 * page. */
#ifndef HBRT_CHECK_GUARDED_H
#define HBRT_CHECK_GUARDED_H

#include "accesses.h"
#include "shadow.h"

void hbck_test_guarded(const struct access *access, const struct page *page, struct range part);
void hbck_add_guarded(const struct access *access, struct page *page, struct range part, stamp own);
void hbck_forget_guarded(const struct page *page, struct range part);
bool hbck_has_guarded(struct range range);

#endif
