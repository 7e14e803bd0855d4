/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A strip as a lamp: what "off" remembers, and "on" brings back
 *
 * All programs and users share the remembered picture, until the next boot.
 * Nothing here draws, claims pixels or waits for the bus. To switch off, call
 * lamp_remember() and then draw black, even if that call has failed. To switch
 * on, give what lamp_recall() returns to snapshot_show().
 */
#ifndef LIB_LAMP_LAMP_H
#define LIB_LAMP_LAMP_H

#include "lamp/memory.h"

/* An animation that stays dark for longer than this counts as off. */
#define LAMP_DARK_SECONDS	1.5

/* Whether any pixel is lit, apart from those that a trigger owns */
bool lamp_is_lit(const struct strip *strip, bool *lit, struct error *error);
/* Whether a fade to black is under way, or has left the frame that the strip still shows */
bool lamp_is_faded(const struct strip *strip);

/* Remember what the strip shows. If it is dark, the earlier picture stays. */
bool lamp_remember(const struct strip *strip, struct error *error);
/* The same for a @frame of the caller's. With @pixels, the others stay as they are remembered. */
bool lamp_remember_colors(const struct strip *strip, const struct color *frame, const bool *pixels,
			  struct error *error);
/* Remember a snapshot, whatever it shows. */
bool lamp_remember_snapshot(const struct strip *strip, const struct snapshot *snapshot,
			    struct error *error);

/*
 * The remembered picture, fitted to the strip, for the caller to free. It is
 * dark if there is none. If one cannot be read, it is dark too, and @warning
 * tells why. Otherwise the code of @warning is 0.
 */
bool lamp_recall_as_is(const struct strip *strip, struct snapshot *snapshot, struct error *warning,
		       struct error *error);
/* The same, but white in place of a picture that would light nothing */
bool lamp_recall(const struct strip *strip, struct snapshot *snapshot, struct error *warning,
		 struct error *error);
/* The same as a @frame, in which the levels have become part of the colours */
bool lamp_recall_colors(const struct strip *strip, struct color *frame, struct error *warning,
			struct error *error);

/* A fade to black. Meanwhile, "off" does not take the dimmed frame for the picture. */
struct lamp_fade {
	struct memory memory;
};

enum lamp_fade_end {
	LAMP_FADE_FINISHED,
	LAMP_FADE_INTERRUPTED,
	/* A later command has claimed all its pixels. */
	LAMP_FADE_REPLACED,
};

/*
 * In place of lamp_remember(), before @pixels (or all) are claimed. Call
 * lamp_fade_end() after the last frame has been sent, even if this has failed.
 */
bool lamp_fade_begin(struct lamp_fade *fade, const struct strip *strip, const bool *pixels,
		     struct error *error);
void lamp_fade_end(struct lamp_fade *fade, enum lamp_fade_end end);

#endif
