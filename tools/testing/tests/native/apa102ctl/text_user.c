// SPDX-License-Identifier: GPL-2.0-only
/*
 * text_user fade WORD...      prints what apa102ctl makes of that command line
 * text_user KEEP ROOM TEXT    prints the printable copy of the text
 */

#include <ctype.h>

#include "operands.h"
#include "options.h"
#include "text/printable.h"

int main(int argc, char **argv)
{
	static struct request request = { .command = "fade" };
	int c;

	if (isdigit(*argv[1])) {
		size_t room = atoi(argv[2]);

		fputs(printable_copy(malloc(room), room, argv[3], atoi(argv[1])), stdout);
		return 0;
	}

	options_read(&request, argc, argv);
	options_apply(&request);
	request.words++;
	request.word_count--;
	operands_color(&request);
	for (c = 0; c < CHANNELS; c++)
		printf("%u\n", color_narrow(request.color.channel[c]));
	printf("%g\n%s\n", request.time, request.pixels ?: "");
	return 0;
}
