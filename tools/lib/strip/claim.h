/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_STRIP_CLAIM_H
#define LIB_STRIP_CLAIM_H

#include <stdbool.h>

/* After this long, pixels are taken from a command that does not answer, as after Ctrl-Z. */
#define CLAIM_PATIENCE_SECONDS	2
#define CLAIM_RETRY_SECONDS	0.002

enum claim_kind {
	CLAIM_FOR_GOOD,
	/* The new holder will put the picture back when it ends. */
	CLAIM_AS_LOAN,
};

/* A claim under way */
struct claim {
	enum claim_kind kind;
	unsigned int layer;
	bool has_its_turn;
	double deadline;
};

/* Here and below, @layer is a priority, or 0 for the picture. Each has its own claims. */
void claim_begin(struct claim *claim, enum claim_kind kind, unsigned int layer);
/* Returns whether @pixels are held now. If not, call it again soon, perhaps with more pixels. */
bool claim_advance(struct claim *claim, int fd, const bool *pixels, unsigned int length);
/* Withdraw it. Pixels that it has won stay held. */
void claim_cancel(const struct claim *claim, int fd);

bool claim_find(int fd, unsigned int layer, const bool *held, unsigned int length, bool *claimed);
void claim_release(int fd, unsigned int layer, const bool *pixels, unsigned int length);
/* These two are about the picture. */
bool claim_is_held(int fd, unsigned int first, unsigned int end);
/* Hold pixels beside the command that has them, so that later claims wait for us too. */
void claim_hold_too(int fd, unsigned int first, unsigned int end);
bool claim_is_loan(int fd);

/* Whether another command draws on any layer */
bool claim_has_layers(int fd);
/* Have all commands give up their layers, and wait for that. */
void claim_end_layers(int fd);

/* The same for the setting brightness. It is held until @fd is closed. */
void claim_take_brightness(int fd);
bool claim_wants_brightness(int fd);
/* After switching a strip off: have a ramp of its brightness jump to its end, and wait for that. */
void claim_finish_brightness(int fd);
bool claim_hurries_brightness(int fd);

#endif
