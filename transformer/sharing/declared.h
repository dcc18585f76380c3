// The routes that HB_WORKSPACE and HB_BOUND name.
#ifndef HBGEN_DECLARED_H
#define HBGEN_DECLARED_H

#include "sharing/flow.h"

// Of an argument of the annotation. Null unless it has exactly one, which all siblings share.
Route *declared_place(Flow *flow, const Annotation *annotation, const Node *lvalue);
Route *declared_target(Flow *flow, const Annotation *annotation, const Node *pointer);

// Fills in the flow's workspaces and bounds. Each annotation has an entry, which may be null.
void find_declared(Flow *flow);

// The first says that it may, and the second that it must.
bool may_be_in_workspace(const Flow *flow, const Route *route);
bool is_in_workspace(const Flow *flow, const Route *route);

bool may_lead_into_workspace(const Flow *flow, Routes routes);
bool leads_into_workspace(const Flow *flow, Routes routes);
// As follow_pointers, but it refuses the cycle where that fails.
Flow *follow_for_annotations(const Cycle *cycle);

#endif
