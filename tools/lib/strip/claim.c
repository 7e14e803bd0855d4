// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a later command takes pixels from an earlier one
 *
 * The commands use advisory locks on /dev/NAME, which need no other file, work
 * between users, and vanish with their process. A command locks one byte in the
 * range HELD for each pixel that it draws. A later command locks the bytes for
 * the same pixels in the range CLAIMED, and waits until the first has noticed
 * that and unlocked its own. Programs that take no locks are not affected.
 */

#include "base/clock.h"
#include "base/lock.h"
#include "strip/claim.h"
#include "text/pixels.h"

/* Offsets beyond any frame, where no other program has a reason to lock */
#define HELD		0x100000
#define CLAIMED		0x200000
/* Guards CLAIMED and LOAN, so that there is one claim at a time. */
#define GATE		0x300000
#define LOAN		0x300001
/* Asks whoever holds the brightness to go straight to its last value. */
#define HURRY		0x300002
/* Asks whoever holds pixels of a layer to give them all up. */
#define END_LAYERS	0x300003
/* The brightness is held and claimed like a pixel with this index, which no strip reaches. */
#define BRIGHTNESS	0xfffff
/* Each priority has the offsets from HELD to LOAN again, so much further on than the one below. */
#define LAYER_STEP	((off_t)0x400000)

static void lock_pixels(int fd, short type, off_t base, const bool *pixels, unsigned int length)
{
	unsigned int first, end = 0;

	while (pixels_next_run(pixels, length, &first, &end))
		lock_set(fd, type, base + first, end - first);
}

void claim_begin(struct claim *claim, enum claim_kind kind, unsigned int layer)
{
	*claim = (struct claim){
		.kind = kind,
		.layer = layer,
		.deadline = clock_now() + CLAIM_PATIENCE_SECONDS,
	};
}

void claim_cancel(const struct claim *claim, int fd)
{
	lock_set(fd, F_UNLCK, claim->layer * LAYER_STEP + CLAIMED, LOAN + 1 - CLAIMED);
}

/* The locks on pixels are shared locks, so even a suspended command cannot block them. */
bool claim_advance(struct claim *claim, int fd, const bool *pixels, unsigned int length)
{
	off_t base = claim->layer * LAYER_STEP;
	unsigned int first, end = 0;

	if (!claim->has_its_turn) {
		if (!lock_set(fd, F_WRLCK, base + GATE, 1) && clock_now() < claim->deadline)
			return false;
		claim->has_its_turn = true;
		claim->deadline = clock_now() + CLAIM_PATIENCE_SECONDS;
		if (claim->kind == CLAIM_AS_LOAN)
			lock_set(fd, F_RDLCK, base + LOAN, 1);
	}

	lock_pixels(fd, F_RDLCK, base + CLAIMED, pixels, length);
	while (pixels_next_run(pixels, length, &first, &end))
		if (lock_is_taken(fd, base + HELD + first, end - first) &&
		    clock_now() < claim->deadline)
			return false;

	lock_pixels(fd, F_RDLCK, base + HELD, pixels, length);
	claim_cancel(claim, fd);
	return true;
}

/* Returns whether another command wants some of the pixels in @held; @claimed marks them. */
bool claim_find(int fd, unsigned int layer, const bool *held, unsigned int length, bool *claimed)
{
	bool wants_all = layer && lock_is_taken(fd, END_LAYERS, 1);
	off_t base = layer * LAYER_STEP;
	bool found = false;
	unsigned int i;

	if (!wants_all && !lock_is_taken(fd, base + CLAIMED, length))
		return false;

	for (i = 0; i < length; i++) {
		claimed[i] = held[i] && (wants_all || lock_is_taken(fd, base + CLAIMED + i, 1));
		found |= claimed[i];
	}
	return found;
}

/* Returns whether another command holds any pixel from @first to before @end. */
bool claim_is_held(int fd, unsigned int first, unsigned int end)
{
	return lock_is_taken(fd, HELD + first, end - first);
}

void claim_hold_too(int fd, unsigned int first, unsigned int end)
{
	lock_set(fd, F_RDLCK, HELD + first, end - first);
}

bool claim_is_loan(int fd)
{
	return lock_is_taken(fd, LOAN, 1);
}

void claim_release(int fd, unsigned int layer, const bool *pixels, unsigned int length)
{
	lock_pixels(fd, F_UNLCK, layer * LAYER_STEP + HELD, pixels, length);
}

bool claim_has_layers(int fd)
{
	/* A length of 0 reaches to the end. */
	return lock_is_taken(fd, LAYER_STEP, 0);
}

static bool holds_brightness(int fd)
{
	return lock_is_taken(fd, HELD + BRIGHTNESS, 1);
}

/* Lock the byte at @request until the others have let go. */
static void ask(int fd, off_t request, bool (*is_held)(int fd))
{
	double deadline = clock_now() + CLAIM_PATIENCE_SECONDS;

	lock_set(fd, F_RDLCK, request, 1);
	while (is_held(fd) && clock_now() < deadline)
		clock_sleep(CLAIM_RETRY_SECONDS);
	lock_set(fd, F_UNLCK, request, 1);
}

void claim_end_layers(int fd)
{
	ask(fd, END_LAYERS, claim_has_layers);
}

void claim_take_brightness(int fd)
{
	ask(fd, CLAIMED + BRIGHTNESS, holds_brightness);
	lock_set(fd, F_RDLCK, HELD + BRIGHTNESS, 1);
}

void claim_finish_brightness(int fd)
{
	ask(fd, HURRY, holds_brightness);
}

bool claim_hurries_brightness(int fd)
{
	return lock_is_taken(fd, HURRY, 1);
}

bool claim_wants_brightness(int fd)
{
	return lock_is_taken(fd, CLAIMED + BRIGHTNESS, 1);
}
