// SPDX-License-Identifier: GPL-2.0-only
/* A set of spidev names, and those that a strip's overlay, or attach, has taken away */

#include <stdio.h>
#include <unistd.h>

#include "attach/spi.h"
#include "strip/devicetree.h"

#include "names.h"

/* An entry of cs-gpios has at least three cells: a phandle, a pin and flags. */
#define CS_GPIO_SIZE	12

static bool names_have(const struct names *names, const char *name)
{
	unsigned int i;

	for (i = 0; i < names->count; i++)
		if (!strcmp(names->name[i], name))
			return true;
	return false;
}

/* Returns false if there is no room for it. */
bool names_add(struct names *names, unsigned int bus, unsigned int select)
{
	char name[NODE_NAME_SIZE];

	snprintf(name, sizeof(name), "spidev%u.%u", bus, select);
	if (names_have(names, name))
		return true;
	if (names->count == MAX_NODES)
		return false;

	memcpy(names->name[names->count++], name, sizeof(name));
	return true;
}

/* Overlays such as spi0-1cs disable a spidev node because they take its select away. */
static unsigned int count_selects(int node)
{
	uint8_t pins[MAX_NODES * CS_GPIO_SIZE];
	ssize_t size = dt_bytes(node, "../cs-gpios", pins, sizeof(pins));

	return size < 0 ? MAX_NODES : size / CS_GPIO_SIZE;
}

/*
 * The parameter "alone" disables spidev nodes, but they stay in the device tree.
 * If the strip is the only device on its bus, all that are there are disabled.
 */
static void add_disabled_nodes(struct names *names, const struct strip *strip, unsigned int bus)
{
	int node = dt_open_tree(strip);
	unsigned int select, selects = count_selects(node);
	char property[NODE_NAME_SIZE];

	for (select = 0; select < selects; select++) {
		snprintf(property, sizeof(property), "../spidev@%x/reg", select);
		if (dt_has(node, property))
			names_add(names, bus, select);
	}
	if (node >= 0)
		close(node);
}

/* With attach, "alone" leaves the other devices on the bus, but keeps every driver off them. */
static void add_kept_devices(struct names *names, unsigned int bus)
{
	char name[SPI_NAME_SIZE];
	struct spi_device device;
	struct error ignored;
	unsigned int select;

	for (select = 0; select < MAX_NODES; select++) {
		snprintf(name, sizeof(name), "spi%u.%u", bus, select);
		if (spi_read(&device, name, &ignored) && !strcmp(device.override, BUS_KEPT_FREE))
			names_add(names, bus, select);
	}
}

/* The strip's own name comes first. @alone tells that no other device is on its bus. */
void names_add_displaced(struct names *names, const struct strip *strip,
			 const struct bus_device *spi, bool alone)
{
	unsigned int bus, select;

	/* ACPI names its devices in another way, which gives no spidev name. */
	if (sscanf(spi->name, "spi%u.%u", &bus, &select) != 2)
		return;

	names_add(names, bus, select);
	add_kept_devices(names, bus);
	if (alone)
		add_disabled_nodes(names, strip, bus);
}
