/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_LIMIT_STRAYS_H
#define LIB_LIMIT_STRAYS_H

#include "strip/strip.h"

/* A file that holds a current limit, under a name that no strip reads */
struct stray {
	/* Empty if there is no such file */
	char path[PATH_MAX];
	double limit_ma;
	/* Its name is close to the strip's, as desk.conf is to apa102-desk.conf. */
	bool is_near;
};

/*
 * Find the one that is most likely meant for a strip: a near one before any other,
 * and then that with the lowest limit. Its own files have the @name, and it is
 * called @present now.
 */
bool stray_find(struct stray *stray, const char *name, const char *present, struct error *error);

#endif
