// SPDX-License-Identifier: GPL-2.0-only
/* The tests' own copy of the pure stages, so the driver need not export them */

#include <linux/module.h>

#include "color.c"
#include "compose.c"
#include "draft.c"
#include "encode.c"
#include "format.c"
#include "gamma.c"
#include "layout.c"
#include "ledger.c"
#include "limit.c"
#include "parse.c"
#include "render.c"

MODULE_DESCRIPTION("KUnit tests for leds-apa102");
MODULE_LICENSE("GPL");
