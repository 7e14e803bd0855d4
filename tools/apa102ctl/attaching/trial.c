// SPDX-License-Identifier: GPL-2.0-only
/* The strip on which identify asks its questions, if there is only a spidev device */

#include "attaching/edit.h"
#include "attaching/target.h"
#include "attaching/trial.h"
#include "common/fail.h"
#include "common/protect.h"

#define TRIAL_LEDS	2048
/* The limit counts 1 mA for each dark LED, present or not. This is what may come on top. */
#define TRIAL_LIGHT_MA	100

static char tried[SPI_NAME_SIZE];

bool trial_is_possible(const char *name)
{
	struct spi_device *devices;
	bool found = false;
	size_t i, count;

	if (!spi_list(&devices, &count, &(struct error){ }))
		return false;
	for (i = 0; i < count; i++)
		found |= name ? spi_answers_to(&devices[i], name) :
				spi_is_bound_to(&devices[i], SPI_SPIDEV_DRIVER);
	free(devices);
	return found;
}

/* It may run at the exit, so it must not exit itself. */
void trial_end(void)
{
	struct spi_device device;
	struct change change;

	if (!*tried)
		return;
	protect_lock(true);
	if (!spi_read(&device, tried, &failure) || !change_begin(&change, &device, &failure)) {
		warnx("%s", failure.message);
	} else {
		change.ignores_holders = true;
		if (!change_detach(&change, &failure))
			warnx("%s\nTo get spidev back, run: sudo apa102ctl detach %s",
			      failure.message, tried);
		change_end(&change);
	}
	protect_unlock();
	*tried = '\0';
}

bool trial_begin(struct spi_device *device, const char *name)
{
	struct change change;
	bool ok;

	target_find(device, name);
	if (*device->strip)
		return false;

	/* Loading the driver brings the device tree's strips, and the remembered ones. */
	target_need_root("on a spidev device, identify");
	edit_prepare();
	target_find(device, name);
	must(change_begin(&change, device, &failure));
	if (*device->strip) {
		edit_finish(&change);
		return false;
	}
	if (device->from_tree)
		errx(EXIT_FAILURE,
		     "the driver has refused %s; 'sudo dmesg | grep apa102' tells why",
		     device->name);

	sprintf(change.after.of[PARAMETER_LEDS], "%d", TRIAL_LEDS);
	sprintf(change.after.of[PARAMETER_MAX_MA], "%d", TRIAL_LEDS + TRIAL_LIGHT_MA);
	sprintf(change.after.of[PARAMETER_CLASS_LEDS], "0");
	/* Under a name of its own, it gets no saved settings. */
	sprintf(change.after.of[PARAMETER_LABEL], "identify");
	ok = change_attach(&change, &failure);
	edit_finish(&change);
	must(ok);

	*device = change.new;
	memcpy(tried, device->name, sizeof(tried));
	atexit(trial_end);
	return true;
}
