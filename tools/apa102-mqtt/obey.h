/* SPDX-License-Identifier: GPL-2.0-only */
/* What a strip does with the messages that are for it */
#ifndef APA102_MQTT_OBEY_H
#define APA102_MQTT_OBEY_H

#include "fixture.h"

/* These two leave a message waiting, in case a newer one follows. A bad one changes nothing. */
bool obey_take_command(struct fixture *fixture, struct fixture_light *light,
		       const struct broker_message *message, struct error *error);
bool obey_take_brightness(struct fixture *fixture, const struct broker_message *message,
			  struct error *error);

/* Call it before fixture_step(), which then draws. A failure means that the strip is gone. */
bool obey_waiting(struct fixture *fixture, struct error *error);

#endif
