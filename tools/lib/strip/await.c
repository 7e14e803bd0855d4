// SPDX-License-Identifier: GPL-2.0-only
/* One try in the wait for a strip */

#include "base/clock.h"
#include "strip/await.h"
#include "strip/bus.h"
#include "strip/device.h"
#include "strip/find.h"

#define UDEV_PATIENCE_SECONDS	30

bool await_access(struct await *await, const struct strip *strip, struct error *error)
{
	if (device_check_access(strip, error)) {
		await->refused_since = 0;
		return true;
	}

	if (!await->refused_since)
		await->refused_since = clock_now();
	if (clock_now() < await->refused_since + UDEV_PATIENCE_SECONDS)
		error->code = EAGAIN;
	else
		error->code = ETIMEDOUT;
	return false;
}

static bool find(const struct await *await, struct strip *strip, struct error *error)
{
	if (await->identity && bus_find_strip(strip, await->identity, error))
		return true;
	if (await->identity && clock_now() < await->same_device_until)
		return false;
	return strip_find(strip, await->name, error);
}

bool await_strip(struct await *await, struct strip *strip, struct error *error)
{
	if (find(await, strip, error))
		return await_access(await, strip, error);

	await->refused_since = 0;
	return false;
}
