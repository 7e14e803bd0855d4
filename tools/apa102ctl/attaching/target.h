/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_ATTACHING_TARGET_H
#define APA102CTL_ATTACHING_TARGET_H

#include "attach/spi.h"

/* Whether attach has changed it, or remembers it */
bool target_is_attached(const struct spi_device *device);
/* The name that a user knows it by: that of its strip, its spidev node, or its own */
const char *target_name(const struct spi_device *device);

/* Whether @word is meant as a device, rather than as a parameter */
bool target_is_meant(const char *word);
/*
 * Find the device with this @name. Without one it is the only strip, or else the
 * lowest select of the only bus that has spidev devices. Exits if there is none.
 */
void target_find(struct spi_device *device, const char *name);
/* The same for several @names. Returns how many different devices they name. */
size_t target_find_each(struct spi_device *devices, const char *const *names, size_t count);

/* Exit unless we are root. */
void target_need_root(const char *command);

#endif
