/* SPDX-License-Identifier: GPL-2.0-only */
/* The chain's supply, which can be switched off while the LEDs are dark */

#ifndef APA102_SUPPLY_H
#define APA102_SUPPLY_H

#include <linux/atomic.h>
#include <linux/notifier.h>

struct device;
struct regulator;

/* supply.c has the table of these states. */
enum apa102_supply_state {
	APA102_RELEASED,	/* we do not hold the regulator, so nothing may be sent */
	APA102_HELD,		/* we have enabled it */
	APA102_HELD_DARK,	/* the same, and the LEDs have been dark since dark_since */
};

/**
 * struct apa102_supply - vdd-supply
 * @dev: the strip's device
 * @regulator: NULL if the chain is always powered
 * @rise_ms: how long to wait after switching on, beyond the regulator's own delay
 * @notifier: hears of @regulator's events
 * @powered: is called when another user switches @regulator on
 * @context: for @powered
 * @state: whether this driver holds @regulator
 * @dark_since: in jiffies, when the LEDs went dark
 * @in_doubt: the chips may show something other than the last update
 *
 * There is no lock. It is changed only by the sender's worker or, while the
 * sender is stopped, under the device lock. Anyone may read @state, and set
 * @in_doubt.
 */
struct apa102_supply {
	struct device *dev;
	struct regulator *regulator;
	unsigned int rise_ms;
	struct notifier_block notifier;
	void (*powered)(void *context);
	void *context;
	enum apa102_supply_state state;
	unsigned long dark_since;
	atomic_t in_doubt;
};

int devm_apa102_supply_get(struct device *dev, struct apa102_supply *supply, unsigned int rise_ms);
int devm_apa102_supply_watch(struct apa102_supply *supply, void (*powered)(void *), void *context);
int apa102_supply_switch(struct apa102_supply *supply, bool on);
void apa102_supply_doubt(struct apa102_supply *supply);
int apa102_supply_prepare(struct apa102_supply *supply, bool may_rest);
unsigned long apa102_supply_rest(struct apa102_supply *supply, unsigned int delay_ms);
bool apa102_supply_is_cut(const struct apa102_supply *supply);

/* Is the power sure to stay? Only then may bytes be sent, or they would feed the chips. */
static inline bool apa102_supply_is_held(const struct apa102_supply *supply)
{
	return !supply->regulator || READ_ONCE(supply->state) != APA102_RELEASED;
}

#endif
