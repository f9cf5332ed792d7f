#include "tests/support/support.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "proto/framing.h"
#include "proto/utf8.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

/* Frame 7: 8x2 at (3, 4) of layer 2. Its pixels look like other things. */
#define HEADER(version, format, flags, width, reserved, length) \
	"\xfb" version format flags "\7\0\0\0\2\0\3\0\4\0" width "\0\2\0" reserved "\0" length
#define GOOD_HEADER HEADER("\1", "\1", "\1", "\10", "\0", "\2\0\0\0")
#define GOOD_FRAME GOOD_HEADER "\n\xfb"

enum { SHORT_LINE = 120 };

static const char mixed[] = "\xef\xbb\xbf{\"op\":\"é\\\"[\"}\r\n\r\n \t\n" GOOD_FRAME GOOD_FRAME
			    "{\"a\":[1,{\"b\":2.5}]}\nnonsense\n" GOOD_FRAME "\n{\"last\":null}";

static void describe(FILE *out, struct message *message)
{
	if (message->kind == MESSAGE_JSON) {
		assert_true(json_is_object(message->json));
		json_dumpf(message->json, out, JSON_COMPACT);
		json_decref(message->json);
	} else if (message->kind == MESSAGE_FRAME) {
		fprintf(out, "frame %" PRIu32 " ", message->frame.id);
		for (size_t i = 0; i < message->frame.length; i++)
			fprintf(out, "%02x", message->pixels[i]);
	} else if (message->kind != MESSAGE_NONE) {
		assert_true(utf8_valid(message->error.message, strlen(message->error.message)));
		if (message->has_id)
			fprintf(out, "#%" PRIu32 " ", message->frame.id);
		fprintf(out, "%s%s: %s", message->kind == MESSAGE_FATAL ? "fatal " : "",
		        proto_code_name(message->error.code), message->error.message);
	}
	if (message->kind != MESSAGE_NONE)
		fputc('\n', out);
}

/* The piece gets an allocation of its own, so that ASan sees a read past it or after it. */
static void feed_piece(struct framing *framing, const uint8_t *bytes, size_t length, FILE *out)
{
	uint8_t *copy = malloc(MAX(length, 1));
	struct message message;

	memcpy(copy, bytes, length);
	for (size_t at = 0; at < length;) {
		at += framing_feed(framing, copy + at, length - at, &message);
		assert_true(at == length || (at < length && message.kind != MESSAGE_NONE));
		describe(out, &message);
	}
	free(copy);
}

/* One line for each message of a stream that arrives as `first` bytes, then `step` at a time. */
static char *transcribe(const uint8_t *bytes, size_t length, size_t first, size_t step)
{
	struct framing *framing = framing_new(SHORT_LINE);
	struct message message;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	feed_piece(framing, bytes, first, out);
	for (size_t at = first; at < length; at += step)
		feed_piece(framing, bytes + at, MIN(step, length - at), out);
	framing_end(framing, &message);
	describe(out, &message);
	framing_free(framing);
	fclose(out);
	return text;
}

static int count_lines(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += *text == '\n';
	return count;
}

/* However the stream is cut, it yields `count` messages, and `expected` is in their transcript. */
static void assert_stream(const uint8_t *bytes, size_t length, int count, const char *expected)
{
	for (size_t first = 0; first <= length; first++) {
		for (int bytewise = 0; bytewise <= 1; bytewise++) {
			char *text = transcribe(bytes, length, first, bytewise ? 1 : length);

			assert_contains(text, expected);
			assert_int_equal(count_lines(text), count);
			free(text);
		}
	}
}

static void a_header_has_the_documented_layout(void **state)
{
	static const char header[] = "\xfb\1\5\3\x78\x56\x34\xf2\x01\x80\x02\x81\x03\x82"
				     "\x04\x01\x05\x01\0\0\x3c\x1b\x03\0";
	struct proto_error error;
	struct frame frame;
	uint8_t again[FRAME_HEADER_SIZE];

	(void)state;
	assert_true(frame_decode((const uint8_t *)header, &frame, &error));
	assert_int_equal(frame.format, PIXELS_RGB888);
	assert_int_equal(frame.flags, FRAME_REPORT | FRAME_HOLD);
	assert_int_equal(frame.id, 0xf2345678);
	assert_int_equal(frame.handle, 0x8001);
	assert_memory_equal(&frame.area, (&(struct rect){ 0x8102, 0x8203, 260, 261 }),
	                    sizeof(frame.area));
	assert_int_equal(frame.length, 260 * 261 * 3);
	frame_encode(&frame, again);
	assert_memory_equal(again, header, sizeof(again));
	again[0] = '{';
	assert_false(frame_decode(again, &frame, &error));
}

static void lines_and_frames_mix(void **state)
{
	(void)state;
	assert_stream(BYTES(mixed), 7,
	              "{\"op\":\"é\\\"[\"}\nframe 7 0afb\nframe 7 "
	              "0afb\n{\"a\":[1,{\"b\":2.5}]}\nbad-json");
	assert_stream(BYTES(mixed), 7, "nonsense)\nframe 7 0afb\n{\"last\":null}\n");
}

/* One error, and then the stream goes on. */
#define assert_survived(literal, error)                  \
	(assert_stream(BYTES(literal "{}\n"), 2, error), \
	 assert_stream(BYTES(literal "{}\n"), 2, "\n{}\n"))

static void bad_lines_name_their_cause(void **state)
{
	(void)state;
	assert_survived("{\"a\":1,}\n", "bad-json: bad JSON at byte 8: ");
	assert_survived("{\"a\":\r\n", "the line ends early");
	assert_survived("{}{}\n", "end of file expected");
	assert_survived("{\"a\":1,\"a\":2}\n", "duplicate object key");
	assert_survived("{\"text\":\"caf\xe9\"}\n", "not UTF-8 (after: {\"text\":\"caf");
	assert_survived("{\"text\":\"\\u0000\"}\n", "cannot hold \\u0000");
	assert_survived("{\"ttl\":1e999}\n", "too large (after: {\"ttl\":1e999)");
	assert_survived("[1]\n", "a list is not a JSON object");
	assert_survived("\xff\xfe{\0}\0\r\0\n\0", "UTF-16");
	assert_survived("{\0}\0\n\0", "UTF-16");
	assert_survived("\xfe\xff\0{\0}\0\n", "UTF-16");
	assert_survived("\0{\0}\0\n", "UTF-16");
}

static void a_huge_integer_is_left_for_its_field_to_refuse(void **state)
{
	(void)state;
	assert_stream(BYTES("{\"id\":3,\"x\":100000000000000000000}\n"), 1,
	              "{\"id\":3,\"x\":1e20}");
}

static void bad_frames_are_skipped(void **state)
{
	(void)state;
	assert_survived(HEADER("\1", "\1", "\0", "\10", "\0", "\3\0\0\0") "\n\xfb{",
	                "#7 bad-frame: length: 3 is not the 2 bytes that 8x2 takes in mono");
	assert_survived(HEADER("\1", "\1", "\0", "\10", "\0", "\0\0\0\0"), "length: 0 is not");
	assert_survived(HEADER("\1", "\0", "\0", "\10", "\0", "\2\0\0\0") "ab", "format: 0 is not");
	assert_survived(HEADER("\1", "\6", "\0", "\10", "\0", "\2\0\0\0") "ab", "format: 6 is not");
	assert_survived(HEADER("\1", "\1", "\4", "\10", "\0", "\2\0\0\0") "ab", "flags: 4 is not");
	assert_survived(HEADER("\1", "\1", "\0", "\0", "\0", "\0\0\0\0"), "width: 0 is not");
	assert_survived(HEADER("\1", "\1", "\0", "\10", "\1", "\2\0\0\0") "ab", "reserved: 1");
}

static void an_untrustworthy_header_ends_the_stream(void **state)
{
	(void)state;
	assert_stream(BYTES(HEADER("\2", "\1", "\0", "\10", "\0", "\2\0\0\0") "ab{}\n"), 1,
	              "#7 fatal bad-frame: version: 2 is not 1");
	assert_stream(BYTES(HEADER("\1", "\1", "\0", "\10", "\0", "\xff\xff\xff\xff") "{}\n"), 1,
	              "#7 fatal limit: length: 4294967295 is over");
}

static void half_a_frame_at_the_end_is_an_error(void **state)
{
	(void)state;
	assert_stream(BYTES("\xfb\1\1"), 1, "after 3 of a header's 24 bytes");
	assert_stream(BYTES(GOOD_HEADER), 1, "#7 bad-frame: length: the stream ended after 0 of 2");
	assert_stream(BYTES(GOOD_HEADER "a"), 1, "after 1 of 2");
}

static void the_line_limit_is_exact(void **state)
{
	static const char *const endings[] = { "\n", "\r\n" };
	char text[2 * SHORT_LINE];

	(void)state;
	for (int i = 0; i < 4; i++) {
		const int over = i / 2;
		const int length = snprintf(text, sizeof(text), "%*s%s{}\n", SHORT_LINE + over,
		                            "{}", endings[i % 2]);

		assert_stream((uint8_t *)text, length, 2,
		              over ? "120 bytes (0 KiB)\n{}\n" : "{}\n{}\n");
	}
}

#define TIMES_31(s) s s s s s s s s s s s s s s s s s s s s s s s s s s s s s s s

static void the_nesting_limit_is_exact_and_ignores_strings(void **state)
{
	(void)state;
	assert_stream(BYTES("{\"a\":" TIMES_31("[") TIMES_31("]") "}\n"), 1, "{\"a\":[[");
	assert_stream(BYTES("{\"a\":[" TIMES_31("[],") "[]]}\n"), 1, "{\"a\":[[],");
	assert_stream(BYTES("{\"a\":\"\\\"" TIMES_31("[[") "\"}\n"), 1, "{\"a\":\"");
	assert_survived("{\"\\\\\":[" TIMES_31("[") TIMES_31("]") "]}\n",
	                "limit: the line nests deeper than 32");
}

static enum message_kind feed(struct framing *framing, const uint8_t *bytes, size_t length)
{
	struct message message;

	assert_int_equal(framing_feed(framing, bytes, length, &message), length);
	json_decref(message.json);
	return message.kind;
}

static enum message_kind feed_grey_header(struct framing *framing, int width, int height)
{
	const struct frame frame = { .format = PIXELS_GREY8,
		                     .area = { 0, 0, width, height },
		                     .length = width * height };
	uint8_t header[FRAME_HEADER_SIZE];

	frame_encode(&frame, header);
	return feed(framing, header, sizeof(header));
}

static const uint8_t zeros[2 * FRAME_MAX_PIXEL_BYTES];

static void limits_are_refused_at_once_and_not_stored(void **state)
{
	struct framing *framing = framing_new(LINE_MAX_BYTES);

	(void)state;
	assert_int_equal(feed_grey_header(framing, 1024, 1025), MESSAGE_BAD);
	assert_int_equal(feed(framing, zeros, 1024 * 1025), MESSAGE_NONE);
	assert_int_equal(framing_held(framing), 0);

	assert_int_equal(feed(framing, zeros, LINE_MAX_BYTES), MESSAGE_NONE);
	assert_int_equal(framing_held(framing), LINE_MAX_BYTES);
	assert_int_equal(feed(framing, zeros, 1), MESSAGE_BAD);
	assert_int_equal(feed(framing, zeros, sizeof(zeros)), MESSAGE_NONE);
	assert_int_equal(framing_held(framing), 0);

	assert_int_equal(feed(framing, BYTES("\n[[" TIMES_31("["))), MESSAGE_BAD);
	assert_int_equal(feed(framing, BYTES("[\n{}\n")), MESSAGE_JSON);
	framing_free(framing);
}

static void a_large_buffer_grows_with_the_data_and_is_given_back(void **state)
{
	struct framing *framing = framing_new(LINE_MAX_BYTES);

	(void)state;
	assert_int_equal(feed_grey_header(framing, 1024, 1024), MESSAGE_NONE);
	assert_int_equal(feed(framing, zeros, 1000), MESSAGE_NONE);
	assert_in_range(framing_held(framing), 1000, 2000);
	assert_int_equal(feed(framing, zeros, FRAME_MAX_PIXEL_BYTES - 1000), MESSAGE_FRAME);
	assert_int_equal(framing_held(framing), FRAME_MAX_PIXEL_BYTES);
	assert_int_equal(feed(framing, NULL, 0), MESSAGE_NONE);
	assert_int_equal(framing_held(framing), 0);
	framing_free(framing);
}

static void a_small_buffer_is_reused_and_whole_frames_are_not_copied(void **state)
{
	struct framing *framing = framing_new(LINE_MAX_BYTES);
	struct message message;

	(void)state;
	for (int i = 0; i < 2; i++) {
		feed_grey_header(framing, 128, 64);
		feed(framing, zeros, 1);
		assert_int_equal(framing_held(framing) == 128 * 64, i == 1);
		assert_int_equal(feed(framing, zeros, 128 * 64 - 1), MESSAGE_FRAME);
	}
	feed_grey_header(framing, 128, 64);
	framing_feed(framing, zeros, sizeof(zeros), &message);
	assert_ptr_equal(message.pixels, zeros);
	framing_free(framing);
}

static void mutate(uint8_t *bytes, int length, struct rng *rng)
{
	static const uint8_t telling[] = "\n\r\"\\[]{}\xfb\xff\xfe\1";
	const int to = rng_between(rng, 0, length - 1), from = rng_between(rng, 0, length - 1);

	switch (rng_between(rng, 0, 3)) {
	case 0:
		bytes[to] = rng_next(rng);
		break;
	case 1:
		bytes[to] = telling[from % sizeof(telling)];
		break;
	case 2:
		memset(bytes + to, telling[from % sizeof(telling)], MIN(from, length - to));
		break;
	default:
		memmove(bytes + to, bytes + from, length - MAX(to, from));
	}
}

static void mutated_streams_read_the_same_however_they_are_cut(void **state)
{
	uint8_t bytes[sizeof(mixed)];

	(void)state;
	for (int seed = 0; seed < 10000; seed++) {
		struct rng rng = { seed };
		char *whole, *cut;

		memcpy(bytes, mixed, sizeof(bytes));
		for (int i = rng_between(&rng, 1, 5); i > 0; i--)
			mutate(bytes, sizeof(bytes), &rng);
		whole = transcribe(bytes, sizeof(bytes), sizeof(bytes), 1);
		cut = transcribe(bytes, sizeof(bytes), 0, rng_between(&rng, 1, 30));
		if (strcmp(whole, cut) != 0)
			fail_msg("seed %d:\n%s\nbut when cut:\n%s", seed, whole, cut);
		free(whole);
		free(cut);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_header_has_the_documented_layout),
		cmocka_unit_test(lines_and_frames_mix),
		cmocka_unit_test(bad_lines_name_their_cause),
		cmocka_unit_test(a_huge_integer_is_left_for_its_field_to_refuse),
		cmocka_unit_test(bad_frames_are_skipped),
		cmocka_unit_test(an_untrustworthy_header_ends_the_stream),
		cmocka_unit_test(half_a_frame_at_the_end_is_an_error),
		cmocka_unit_test(the_line_limit_is_exact),
		cmocka_unit_test(the_nesting_limit_is_exact_and_ignores_strings),
		cmocka_unit_test(limits_are_refused_at_once_and_not_stored),
		cmocka_unit_test(a_large_buffer_grows_with_the_data_and_is_given_back),
		cmocka_unit_test(a_small_buffer_is_reused_and_whole_frames_are_not_copied),
		cmocka_unit_test(mutated_streams_read_the_same_however_they_are_cut),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
