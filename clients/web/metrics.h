/* The daemon's status in Prometheus's text format. */
#ifndef WEB_METRICS_H
#define WEB_METRICS_H

#include <jansson.h>
#include <stdio.h>

/* `status` is the reply to that request, or NULL if the daemon gave none. */
void metrics_write(FILE *out, const json_t *status);

#endif
