/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_LIMIT_TERMS_H
#define LIB_LIMIT_TERMS_H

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
	/* The current limit, if the picture could exceed it, with its led_ua and its source */
	unsigned int limit_ma;
	unsigned int led_ua;
	enum limit_source source;
	/* Its load under the settings of that time, in thousandths of a colour at full output */
	unsigned int load;
};

#endif
