/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_ATTACH_SPI_H
#define LIB_ATTACH_SPI_H

#include "strip/bus.h"

#define SPI_STRIP_DRIVER	"leds-apa102"
#define SPI_SPIDEV_DRIVER	"spidev"
#define SPI_NAME_SIZE		128

/* As it was when it was read. A text is empty if the device has no such thing. */
struct spi_device {
	/* spiB.C for bus B and select C, unless ACPI has named it */
	char name[SPI_NAME_SIZE];
	/* spiB */
	char bus[SPI_NAME_SIZE];
	/* The controller's device and the select, such as 3f204000.spi-0. It outlasts B. */
	char identity[2 * SPI_NAME_SIZE];
	char modalias[SPI_NAME_SIZE];
	char driver[SPI_NAME_SIZE];
	char override[SPI_NAME_SIZE];
	/* The name in /dev that the kernel's spidev gives it, or would give it */
	char spidev[SPI_NAME_SIZE + sizeof("dev")];
	char strip[SPI_NAME_SIZE];
	/* The device tree, or ACPI, says that it is a strip. */
	bool from_tree;
	/* It is a strip with a description from attach. */
	bool described;
};

/* In the order of their names. There may be none. The caller frees *@devices. */
bool spi_list(struct spi_device **devices, size_t *count, struct error *error);
bool spi_read(struct spi_device *device, const char *name, struct error *error);
/* The device that a @strip is bound to */
bool spi_read_strip(struct spi_device *device, const struct strip *strip, struct error *error);
/* "spi0.0" also answers to "spidev0.0", "/dev/spidev0.0" and "0.0", in any letter case. */
bool spi_answers_to(const struct spi_device *device, const char *name);
bool spi_is_bound_to(const struct spi_device *device, const char *driver);
/* Works like open(), for a file in the device's folder in sysfs. */
int spi_open(const struct spi_device *device, const char *file, int flags);

/* An empty @driver lets the firmware's description choose again. */
bool spi_set_override(const struct spi_device *device, const char *driver, struct error *error);
/* It is no failure if the device has no driver. */
bool spi_unbind(const struct spi_device *device, struct error *error);
bool spi_bind_strip(const struct spi_device *device, struct error *error);
/* For a device without a driver. Fails with EBUSY if apa102-spidev keeps its name in /dev. */
bool spi_give_to_spidev(const struct spi_device *device, struct error *error);

/* Whether a detach waits for the name @node in /dev, to give it to the kernel's spidev */
bool spi_wants_node_back(const char *node);

#endif
