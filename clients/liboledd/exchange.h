/* Messages on their way out, and the matching of what comes back. Errors are as in oledd.h. */
#ifndef LIBOLEDD_EXCHANGE_H
#define LIBOLEDD_EXCHANGE_H

#include "clients/liboledd/client.h"

/* A message that has been queued, for as long as anything is still to be done about it. */
struct errand {
	TAILQ_ENTRY(errand) link;
	json_t *id;   /* on the wire */
	uint64_t end; /* it is on its way once `output.written` has reached this */
	int64_t sent_at;

	bool awaits_reply, awaits_report;
	bool awaits_verdict;    /* a frame: it was good once a later message is answered */
	json_t *reply, *report; /* not passed on yet; `reply` may be a refusal */
	int error;              /* that ended it unanswered; `report` then says why */

	/* For the layers' records. */
	json_t *request; /* as the caller wrote it */
	struct frame frame;
	uint8_t *pixels; /* of a frame that must wait for the requests before it */

	/* Who wants the answer, if anybody. */
	bool is_blocking;
	int (*then)(struct oledd *oledd, const struct errand *errand); /* the library */
	oledd_answer_fn *answer;
	void *data;
	json_t *callers_id;
};

/* errands.c */

/* Appends one for the message that was queued last. NULL if memory is short. */
struct errand *errand_new(struct oledd *oledd, json_t *id);
void errand_free(struct oledd *oledd, struct errand *errand);

static inline bool errand_is_open(const struct errand *errand)
{
	return errand->awaits_reply || errand->awaits_report || errand->awaits_verdict;
}

/* The oldest that awaits a reply, or NULL. */
struct errand *errands_unanswered(const struct oledd *oledd);

/* Returns 1 if `message` answers an errand, and 0 if not. A failure ends the connection. */
int errands_answer(struct oledd *oledd, json_t *message);

/* Ends them all for `oledd->loss`. */
void errands_abandon(struct oledd *oledd);

/* exchange.c */

uint32_t exchange_new_id(struct oledd *oledd);

/* Room for a message at the end of the output, or NULL if memory is short. */
uint8_t *exchange_reserve(struct oledd *oledd, size_t length);

/*
 * Queues one of the caller's requests, which stays the caller's. It goes out with an id of the
 * library's, unless it has one and `keeps_id`.
 */
int exchange_request(struct oledd *oledd, json_t *request, bool keeps_id, struct errand **errand);

/*
 * Queues one of the library's own, which it releases; NULL means that memory was short.
 * `then`, unless NULL, gets the reply. It returns 0, or an error that ends the connection.
 */
int exchange_ask(struct oledd *oledd, json_t *request,
                 int (*then)(struct oledd *oledd, const struct errand *errand));

/* Asks something, if that is needed to learn that the frames sent so far were good. */
int exchange_confirm_frames(struct oledd *oledd);

/* Neither blocks. A failure ends the connection. */
int exchange_read(struct oledd *oledd);
int exchange_write(struct oledd *oledd);

/* Forgets the output, and ends the errands. */
void exchange_reset(struct oledd *oledd);

#endif
