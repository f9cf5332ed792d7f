/*
 * Blocking calls: leaves a greeting on the panel for a minute.
 *
 *	cc hello.c -o hello $(pkg-config --cflags --libs oledd) && ./hello "Good morning"
 */
#include <oledd.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	const char *text = argc > 1 ? argv[1] : "Hello";
	struct oledd *oledd = oledd_new();

	if (!oledd)
		return 1;

	bool failed = oledd_connect(oledd, NULL) < 0 ||
	              oledd_text(oledd, "greeting", text, "{\"keep\":true,\"ttl\":60}") < 0;

	if (failed)
		fprintf(stderr, "hello: %s\n", oledd_error_message(oledd));
	oledd_free(oledd);
	return failed;
}
