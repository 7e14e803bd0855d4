// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replacing a strip or a spidev device
 *
 * Whatever can be refused is asked first, while the old driver still has the
 * device. The description is sent before the unbind too, since that tells the
 * driver to darken the whole of the old chain.
 */

#include <unistd.h>

#include "attach/change.h"
#include "attach/description.h"
#include "attach/holders.h"
#include "attach/journal.h"
#include "attach/system.h"
#include "base/signals.h"
#include "strip/find.h"

/* The LED core cuts a longer name short. */
#define MOST_LED_NAME	63

/* What is done to each other device on the bus. @alone is whether it is to be kept free. */
typedef bool neighbor_step(const struct spi_device *device, bool alone, struct error *error);

static bool for_neighbors(const struct spi_device *own, neighbor_step *step, bool alone,
			  struct error *error)
{
	struct spi_device *devices;
	size_t i, count;
	bool ok = true;

	if (!spi_list(&devices, &count, error))
		return false;
	for (i = 0; ok && i < count; i++)
		if (!strcmp(devices[i].bus, own->bus) && strcmp(devices[i].name, own->name))
			ok = step(&devices[i], alone, error);
	free(devices);
	return ok;
}

static bool is_kept_free(const struct spi_device *device)
{
	return !device->from_tree && !strcmp(device->override, BUS_KEPT_FREE);
}

/* Stops the walk, with EEXIST, at a device that "alone" has taken from spidev. */
static bool look_for_kept(const struct spi_device *device, bool alone, struct error *error)
{
	return is_kept_free(device) != alone || error_set(error, EEXIST, "%s", device->name);
}

static bool must_move(const struct spi_device *device, bool alone)
{
	return alone ? spi_is_bound_to(device, SPI_SPIDEV_DRIVER) : is_kept_free(device);
}

static bool check_neighbor(const struct spi_device *device, bool alone, struct error *error)
{
	return !must_move(device, alone) || holders_check(device->spidev, error);
}

static bool move_neighbor(const struct spi_device *device, bool alone, struct error *error)
{
	if (!must_move(device, alone))
		return true;
	if (alone)
		return spi_set_override(device, BUS_KEPT_FREE, error) && spi_unbind(device, error);
	if (spi_give_to_spidev(device, error))
		return true;

	spi_set_override(device, BUS_KEPT_FREE, &(struct error){ });
	return false;
}

static bool read_carried(const struct spi_device *device, struct values *carried,
			 struct error *error)
{
	struct strip strip;

	return strip_find(&strip, device->strip, error) && carry_read(carried, &strip, error);
}

bool change_begin(struct change *change, const struct spi_device *device, struct error *error)
{
	memset(change, 0, sizeof(*change));
	change->mark = -1;
	change->old = *device;
	change->new = *device;
	description_read_tree(device, &change->tree);
	if (!description_read(device, &change->before, error))
		return false;

	if (*device->strip) {
		if (!for_neighbors(device, look_for_kept, true, error))
			sprintf(change->before.of[PARAMETER_ALONE], VALUE_ON);
		if (!read_carried(device, &change->carried, error))
			return false;
	}
	change->has_strip = *device->strip ||
			    (!*device->driver &&
			     journal_read(device, &change->before, &change->carried));

	change->after = change->before;
	change->protection = protection_of(&change->tree, &change->before);
	if (carry_limit(&change->carried))
		change->protection.limit_ma = carry_limit(&change->carried);
	return true;
}

/* "none" has an effect only where it hides something. What ACPI says cannot be read. */
static void drop_idle_values(struct change *change)
{
	bool tree_is_known = !change->old.from_tree || *change->tree.of[PARAMETER_LEDS];
	enum parameter p;

	for (p = 0; p < PARAMETERS; p++)
		if (!parameters_has(&change->after, p) && !*change->tree.of[p] &&
		    (tree_is_known || p == PARAMETER_ALONE))
			*change->after.of[p] = '\0';
}

static bool check_limit(const struct change *change, const struct parameters *whole,
			struct error *error)
{
	unsigned int ceiling = parameters_number(&change->tree, PARAMETER_MAX_MA);
	unsigned int limit = parameters_number(whole, PARAMETER_MAX_MA);
	unsigned long long leds = parameters_led_count(whole);

	if (ceiling && (!limit || limit > ceiling))
		return error_set(error, ERROR_USAGE,
				 "max_ma can be at most the device tree's %u; to raise that, change the overlay",
				 ceiling);
	if (limit && limit < leds && leds <= MOST_LEDS)
		return error_set(error, ERROR_USAGE,
				 "max_ma is %u, but %llu LEDs draw %llu mA even when dark%s", limit,
				 leds, leds, limit < 100 ? "; for amps, write an A after it" : "");
	return carry_check(&change->carried, whole, error);
}

static bool check_shape(const struct change *change, const struct parameters *whole,
			struct error *error)
{
	unsigned long long area = parameters_number(whole, PARAMETER_WIDTH);
	unsigned int leds = parameters_number(whole, PARAMETER_LEDS);

	area *= parameters_number(whole, PARAMETER_HEIGHT);
	if (!change->old.from_tree && !*whole->of[PARAMETER_LEDS])
		return error_set(error, ERROR_USAGE,
				 "leds is missing: give the number of LEDs, as in leds=60\n"
				 "If you do not know it, 'sudo apa102ctl identify' finds it.");
	if (parameters_has(whole, PARAMETER_MAP) && leds && whole->map_length != leds)
		return error_set(error, ERROR_USAGE,
				 "leds is %u, but the map has %u places; name its file again with map=FILE, or write map=none",
				 leds, whole->map_length);
	if (leds && area > leds && area <= MOST_LEDS && !parameters_has(whole, PARAMETER_MAP))
		return error_set(error, ERROR_USAGE,
				 "width x height is %llu, more than leds, which is %u; add leds=%llu",
				 area, leds, area);
	if (parameters_has(whole, PARAMETER_WHOLE) && whole->zone_count)
		return error_set(error, ERROR_USAGE,
				 "whole and zone overlap; take one back, with 'whole=off' or 'zone='");
	return true;
}

/* The driver finds these faults only in its probe, when the old strip has gone. */
static bool check_names(const struct change *change, const struct parameters *whole,
			struct error *error)
{
	bool labelled = parameters_has(whole, PARAMETER_LABEL);
	char name[SPI_NAME_SIZE] = STRIP_STEM;
	struct strip other;
	unsigned int i;

	if (labelled)
		sprintf(name, STRIP_STEM "-%s", whole->of[PARAMETER_LABEL]);
	if (labelled && strcmp(name, change->old.strip) && strip_find(&other, name, error) &&
	    !strcmp(other.name, name))
		return error_set(error, ERROR_USAGE, "label=%s belongs to another strip",
				 whole->of[PARAMETER_LABEL]);

	for (i = 0; i < whole->zone_count; i++)
		if (strlen(name) + strlen(":") + strlen(whole->zones[i].label) > MOST_LED_NAME)
			return error_set(error, ERROR_USAGE,
					 "the LED's name %s:%s would be longer than %d letters; shorten label or zone",
					 name, whole->zones[i].label, MOST_LED_NAME);
	return true;
}

static bool check_parameters(const struct change *change, struct error *error)
{
	struct parameters whole = change->tree;

	parameters_overlay(&whole, &change->after);
	return check_shape(change, &whole, error) && check_limit(change, &whole, error) &&
	       check_names(change, &whole, error);
}

static bool check_holders(const struct change *change, bool stays_strip, struct error *error)
{
	const struct spi_device *old = &change->old;

	if (change->at_boot || change->ignores_holders)
		return true;
	/* While the device stays a strip, apa102-spidev keeps its node for the programs. */
	return holders_check(old->strip, error) &&
	       ((*old->strip && stays_strip) || holders_check(old->spidev, error)) &&
	       for_neighbors(old, check_neighbor, parameters_has(&change->after, PARAMETER_ALONE),
			     error);
}

/* Until another driver is chosen, spidev must not take the device. */
static bool release(const struct spi_device *device, struct error *error)
{
	return spi_set_override(device, SPI_STRIP_DRIVER, error) && spi_unbind(device, error);
}

static bool complete(struct change *change, const struct parameters *set,
		     const struct values *carried, struct error *error)
{
	struct strip strip;

	if (!spi_read(&change->new, change->old.name, error) ||
	    !strip_find(&strip, change->new.strip, error))
		return false;
	if (set->feeds.count && !strip_has(&strip, FEED_ATTRIBUTE))
		return error_set(error, EOPNOTSUPP,
				 "the running driver would ignore feed; after an upgrade, reboot");
	return !change->has_strip || carry_apply(carried, &strip, change->at_boot, error);
}

/* Make the device a strip with the description that the driver has, or give it to spidev. */
static bool rebind(struct change *change, const struct parameters *set, bool as_strip,
		   const struct values *carried, struct error *error)
{
	const struct spi_device *device = &change->old;

	if (!release(device, error) ||
	    !for_neighbors(device, move_neighbor, parameters_has(set, PARAMETER_ALONE), error))
		return false;
	if (as_strip)
		return spi_bind_strip(device, error) && complete(change, set, carried, error);
	return spi_give_to_spidev(device, error) && spi_read(&change->new, device->name, error);
}

static bool put_back(struct change *change, const struct values *carried, struct error *error)
{
	const struct spi_device *old = &change->old;
	bool was_strip = *old->strip;

	if (!description_send(old, old->described ? &change->before : NULL, carry_limit(carried),
			      error))
		return false;
	if (*old->driver)
		return rebind(change, &change->before, was_strip, carried, error);
	return release(old, error) && for_neighbors(old, move_neighbor, false, error) &&
	       spi_set_override(old, old->override, error);
}

/* A strip that has not got its limit back must not stay in use. */
static void roll_back(struct change *change, const struct values *carried, struct error *error)
{
	struct error second;

	if (put_back(change, carried, &second))
		return;
	release(&change->old, &(struct error){ });
	error_append(error, "\nGoing back has failed too, so %s has no driver now: %s",
		     change->old.name, second.message);
}

/* A write to sysfs takes no lock, so the limit is read once more, as late as can be. */
static bool hand_over(struct change *change, struct values *original, struct error *error)
{
	const struct spi_device *old = &change->old;

	if (*old->strip && !read_carried(old, original, error))
		return false;
	memcpy(change->carried.of[SETTING_CURRENT_LIMIT], original->of[SETTING_CURRENT_LIMIT],
	       STRIP_TEXT_SIZE);
	if (change->at_boot)
		return true;

	system_make_run_folder();
	change->mark = system_mark_carried(old->name, error);
	return change->mark >= 0 && journal_write(old, &change->before, original, error);
}

static bool replace(struct change *change, bool as_strip, struct error *error)
{
	const struct spi_device *old = &change->old;
	struct values original = change->carried;
	sigset_t before;
	bool ok;

	if (!check_holders(change, as_strip, error) ||
	    (change->has_strip && !hand_over(change, &original, error)))
		return false;

	/* Ctrl-C must not leave a device without a driver, or a strip without its settings. */
	signals_hold(&before);
	ok = description_send(old, as_strip ? &change->after : NULL,
			      as_strip ? carry_limit(&change->carried) : 0, error);
	if (ok && !rebind(change, &change->after, as_strip, &change->carried, error)) {
		roll_back(change, &original, error);
		ok = false;
	}
	/* It stays for as long as it is all that is left of the strip. */
	if (ok || (spi_read(&change->new, old->name, &(struct error){ }) && *change->new.strip))
		journal_remove(old);
	signals_release(&before);
	change->is_replaced = ok && as_strip;
	return ok;
}

static bool check_attach(struct change *change, struct error *error)
{
	const struct spi_device *old = &change->old;

	if (*old->driver && !spi_is_bound_to(old, SPI_STRIP_DRIVER) &&
	    !spi_is_bound_to(old, SPI_SPIDEV_DRIVER))
		return error_set(error, EBUSY, "%s belongs to the driver %s", old->name,
				 old->driver);

	drop_idle_values(change);
	return check_parameters(change, error);
}

static bool is_same_strip(const struct change *change)
{
	return *change->old.strip && parameters_are_same(&change->before, &change->after) &&
	       (parameters_has(&change->after, PARAMETER_ALONE) ||
		!parameters_has(&change->before, PARAMETER_ALONE));
}

/* The driver keeps a description that it accepts, so it then gets the old one again. */
bool change_rehearse(struct change *change, struct error *error)
{
	const struct spi_device *old = &change->old;
	struct values original = { };
	sigset_t before;
	bool ok;

	if (!check_attach(change, error))
		return false;
	if (is_same_strip(change))
		return true;
	if (!check_holders(change, true, error) ||
	    (*old->strip && old->described && !read_carried(old, &original, error)))
		return false;

	signals_hold(&before);
	ok = description_send(old, &change->after, carry_limit(&change->carried), error) &&
	     description_send(old, old->described ? &change->before : NULL, carry_limit(&original),
			      error);
	signals_release(&before);
	return ok;
}

bool change_attach(struct change *change, struct error *error)
{
	const struct spi_device *old = &change->old;
	bool alone = parameters_has(&change->after, PARAMETER_ALONE);

	if (!check_attach(change, error))
		return false;

	/* The same strip again is left as it is, with its picture and its programs. */
	if (is_same_strip(change))
		return (change->at_boot || for_neighbors(old, check_neighbor, alone, error)) &&
		       for_neighbors(old, move_neighbor, alone, error) &&
		       (change->at_boot ||
			complete(change, &change->after, &change->carried, error));
	return replace(change, true, error);
}

bool change_detach(struct change *change, struct error *error)
{
	memset(&change->after, 0, sizeof(change->after));
	if (change->old.from_tree)
		return change_attach(change, error);
	if (system_has_driver())
		return replace(change, false, error);

	/* With the module gone, only the override still keeps spidev away. */
	journal_remove(&change->old);
	return rebind(change, &change->after, false, &change->carried, error);
}

void change_end(struct change *change)
{
	if (change->mark >= 0)
		close(change->mark);
	change->mark = -1;
}
