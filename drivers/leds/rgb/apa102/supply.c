// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chain's supply, which can be switched off while the LEDs are dark
 *
 * Runtime PM does not fit. Its callbacks run beside the sender, which must know
 * of each switch before it renders, and one failure would stop it for good. So
 * the sender's worker switches the supply itself, between updates.
 *
 *   From        Event                                         To
 *   any         an update that is lit, or may not rest        HELD
 *   RELEASED    a dark update, while the chips are in doubt   HELD
 *               and another user keeps them powered
 *   HELD        a dark update has been tried                  HELD_DARK
 *   HELD_DARK   power_off_ms has passed                       RELEASED
 *   any         unbind, shutdown or sleep, unless retained    RELEASED
 *
 * Any other dark update leaves the state as it is, and is not sent while RELEASED.
 * The chips are in doubt from a start, a failed update, or another user's switching
 * on, until the next update.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "supply.h"

/* After a failure to switch off, an idle strip tries again this much later. */
#define APA102_SUPPLY_RETRY_MS	1000U

/*
 * A supply that is still on cannot be given back. Either it has failed to switch
 * off, or it is retained at a shutdown in which the controller removes its
 * devices, as the Raspberry Pi's does.
 */
static void apa102_supply_put(void *data)
{
	struct apa102_supply *supply = data;

	if (supply->state == APA102_RELEASED)
		regulator_put(supply->regulator);
}

/* @supply is zeroed. */
int devm_apa102_supply_get(struct device *dev, struct apa102_supply *supply, unsigned int rise_ms)
{
	struct regulator *regulator;

	supply->dev = dev;
	supply->rise_ms = rise_ms;
	if (!device_property_present(dev, "vdd-supply"))
		return 0;

	regulator = regulator_get_optional(dev, "vdd");
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get vdd-supply\n");

	supply->regulator = regulator;
	return devm_add_action_or_reset(dev, apa102_supply_put, supply);
}

static int apa102_supply_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct apa102_supply *supply = container_of(notifier, struct apa102_supply, notifier);

	if (event & REGULATOR_EVENT_ENABLE && !apa102_supply_is_held(supply)) {
		apa102_supply_doubt(supply);
		supply->powered(supply->context);
	}
	return NOTIFY_OK;
}

/* Have @powered called whenever another user of the regulator powers the chain. */
int devm_apa102_supply_watch(struct apa102_supply *supply, void (*powered)(void *), void *context)
{
	if (!supply->regulator)
		return 0;

	supply->powered = powered;
	supply->context = context;
	supply->notifier.notifier_call = apa102_supply_event;
	return devm_regulator_register_notifier(supply->regulator, &supply->notifier);
}

/* Switching on returns when the voltage has risen, and ends a time of darkness. */
int apa102_supply_switch(struct apa102_supply *supply, bool on)
{
	enum apa102_supply_state before = supply->state;
	bool was_on = before != APA102_RELEASED;
	int ret;

	/* Set first, so that the event of this switch is not taken for another user's. */
	WRITE_ONCE(supply->state, on ? APA102_HELD : APA102_RELEASED);
	if (!supply->regulator || on == was_on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret) {
		/* The error may be from the regulator's own supply, after it has gone off. */
		if (on || regulator_is_enabled(supply->regulator))
			WRITE_ONCE(supply->state, before);
		dev_err_ratelimited(supply->dev, "cannot switch vdd-supply %s: %pe\n",
				    on ? "on" : "off", ERR_PTR(ret));
	} else if (on && supply->rise_ms) {
		msleep(supply->rise_ms);
	}
	return ret;
}

void apa102_supply_doubt(struct apa102_supply *supply)
{
	atomic_set(&supply->in_doubt, true);
}

/* Switch on if an update needs that. With @may_rest it is dark, and power_off_ms is set. */
int apa102_supply_prepare(struct apa102_supply *supply, bool may_rest)
{
	bool in_doubt = atomic_xchg(&supply->in_doubt, false);

	if (!may_rest)
		return apa102_supply_switch(supply, true);

	/* LEDs that another user keeps powered are only dark if they were told so. */
	if (in_doubt && !apa102_supply_is_held(supply) && !apa102_supply_is_cut(supply))
		return apa102_supply_switch(supply, true);
	return 0;
}

/*
 * The LEDs are dark: switch off if they have been for @delay_ms. Returns after
 * how many jiffies to call again, or 0 if the supply is off.
 */
unsigned long apa102_supply_rest(struct apa102_supply *supply, unsigned int delay_ms)
{
	unsigned long now = jiffies, delay = msecs_to_jiffies(delay_ms);

	if (supply->state == APA102_HELD) {
		supply->dark_since = now;
		WRITE_ONCE(supply->state, APA102_HELD_DARK);
	}

	if (supply->state == APA102_HELD_DARK && now - supply->dark_since <= delay)
		return delay - (now - supply->dark_since) ?: 1;
	return apa102_supply_switch(supply, false) ? msecs_to_jiffies(APA102_SUPPLY_RETRY_MS) : 0;
}

/* Is there really no power? Another user of the regulator may keep it on. */
bool apa102_supply_is_cut(const struct apa102_supply *supply)
{
	return !apa102_supply_is_held(supply) && !regulator_is_enabled(supply->regulator);
}
