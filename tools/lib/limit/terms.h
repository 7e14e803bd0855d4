/* SPDX-License-Identifier: GPL-2.0-only */
/* A saved picture must not light by itself drawing more than it did. */
#ifndef LIB_LIMIT_TERMS_H
#define LIB_LIMIT_TERMS_H

#include "limit/protection.h"

struct snapshot;
struct stored;

/* Where a current limit can be stored. If two give the same, the earlier one counts. */
enum limit_source {
	SOURCE_NONE,
	SOURCE_TREE,
	SOURCE_ATTACH,
	SOURCE_SETTINGS,
	SOURCES
};

/* What held a picture's current down when it was saved. Each is 0 if it did not, or is unknown. */
struct picture_terms {
	/* The current limit with its source, and the feeds, if the picture could exceed them */
	unsigned int limit_ma;
	enum limit_source source;
	struct feeds feeds;
	/* What those counted with */
	unsigned int led_ua;
	/* What it drew without a limit, in thousandths of one colour at full output */
	unsigned int load;
};

/* For saving: fill in the terms of a @picture that @strip shows. @stored is NULL for a scene. */
bool terms_take(struct snapshot *picture, const struct strip *strip, const struct stored *stored,
		struct error *error);

/* Check that the limit which a picture needs still protects the strip, or was raised for good. */
bool terms_check(const struct picture_terms *terms, struct protection now,
		 const struct stored *stored, struct error *error);
/* In place of snapshot_fit(), for a picture from a file */
bool terms_fit(struct snapshot *picture, const struct strip *strip, struct error *error);
/* Dim a fitted @picture as far as the strip's settings and shape would brighten it. */
bool terms_dim(struct snapshot *picture, const struct strip *strip, bool *is_dimmed,
	       struct error *error);

#endif
