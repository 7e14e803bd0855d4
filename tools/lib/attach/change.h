/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One change of one SPI device. The caller holds limit_lock(), and calls
 * change_begin(), edits @after if it attaches, calls change_attach() or
 * change_detach(), and finally change_end().
 *
 * After a failure the device is as it was, or the message says what is not.
 */
#ifndef LIB_ATTACH_CHANGE_H
#define LIB_ATTACH_CHANGE_H

#include "attach/carry.h"
#include "attach/spi.h"
#include "limit/protection.h"

struct change {
	/* The device before and after the change */
	struct spi_device old;
	struct spi_device new;
	/* The parameters from the device tree, and those from attach that go over them */
	struct parameters tree;
	struct parameters before;
	struct parameters after;

	/* There is a strip, or the journal of one. These two are then what it has. */
	bool has_strip;
	struct protection protection;
	struct values carried;
	/* The change has made a new strip. */
	bool is_replaced;

	/* Take the device even if a program has it open. */
	bool ignores_holders;
	/* For udev, which must go on to restore the saved settings. It implies the above. */
	bool at_boot;
	int mark;
};

/* Needs no rights and no lock, so it also serves to read a strip's parameters. */
bool change_begin(struct change *change, const struct spi_device *device, struct error *error);
/* Find out whether change_attach() would be refused, and leave the device as it is. */
bool change_rehearse(struct change *change, struct error *error);
bool change_attach(struct change *change, struct error *error);
bool change_detach(struct change *change, struct error *error);
/* Call this only when udev has handled the new strip. */
void change_end(struct change *change);

#endif
