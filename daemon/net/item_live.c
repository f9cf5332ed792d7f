#include "daemon/net/item_live.h"

const struct item_type live_item_types[] = {
	{ NULL, NULL },
};
