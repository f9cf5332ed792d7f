/* Reads the fields of rows and columns, and those that their children have for them. */
#ifndef NET_ITEM_LAYOUT_H
#define NET_ITEM_LAYOUT_H

#include "daemon/net/item_fields.h"
#include "daemon/scene/draw/layout.h"

struct layout_style item_read_layout(struct fields *fields, bool column);
struct slot item_read_slot(struct fields *fields);

#endif
