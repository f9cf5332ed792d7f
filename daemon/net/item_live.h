/* Reads the items that change by themselves. */
#ifndef NET_ITEM_LIVE_H
#define NET_ITEM_LIVE_H

#include "daemon/net/item_fields.h"

/* Ends with a row that has no name. */
extern const struct item_type live_item_types[];

#endif
