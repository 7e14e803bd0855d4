// SPDX-License-Identifier: GPL-2.0-only
/* Prints the broker that its argument stands for. */

#include <stdio.h>

#include "url.h"

int main(int argc, char **argv)
{
	struct error error;
	struct url url;
	bool ok = url_parse(&url, argv[argc - 1], &error);

	puts(ok ? url.text : error.message);
	return !ok;
}
