// SPDX-License-Identifier: GPL-2.0-only
/*
 * read_fseq FIRST COUNT PASSES reads the show on standard input.
 * It prints the frame count, the step and the channels held, then the frames.
 */

#include <stdio.h>
#include <unistd.h>

#include "media/fseq.h"

static bool print(struct fseq *show, uint32_t first, uint32_t count, struct error *error)
{
	static uint8_t channels[1 << 18];

	while (show->next < show->frames) {
		if (!fseq_read(show, first, count, channels, error))
			return false;
		fwrite(channels, 1, count, stdout);
	}
	fseq_rewind(show);
	return true;
}

int main(int argc, char **argv)
{
	uint32_t first, count, passes;
	struct error error;
	struct fseq *show;
	bool ok;

	if (argc != 4)
		return 2;
	first = strtoul(argv[1], NULL, 10);
	count = strtoul(argv[2], NULL, 10);
	passes = strtoul(argv[3], NULL, 10);

	show = fseq_open(STDIN_FILENO, &error);
	ok = show;
	if (ok) {
		printf("%u %u %u\n", show->frames, show->step_ms,
		       fseq_held(show, first, count));
		while (ok && passes--)
			ok = print(show, first, count, &error);
		fseq_close(show);
	}
	if (!ok)
		fprintf(stderr, "%s\n", error.message);
	return !ok;
}
