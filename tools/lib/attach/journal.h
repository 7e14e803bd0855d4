/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * While a strip is being replaced, its settings, and what --once gave it, exist
 * nowhere else. The journal keeps them for the next attach, should this one be
 * killed. It lasts until the next boot.
 */
#ifndef LIB_ATTACH_JOURNAL_H
#define LIB_ATTACH_JOURNAL_H

#include "attach/parameters.h"
#include "attach/spi.h"

bool journal_write(const struct spi_device *device, const struct parameters *set,
		   const struct values *carried, struct error *error);
/* Returns false, and changes nothing, if there is none. */
bool journal_read(const struct spi_device *device, struct parameters *set, struct values *carried);
void journal_remove(const struct spi_device *device);

#endif
