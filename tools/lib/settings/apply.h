/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_SETTINGS_APPLY_H
#define LIB_SETTINGS_APPLY_H

#include "settings/values.h"

/* A setting that the running driver lacks stays empty. */
bool settings_read(const struct strip *strip, struct values *values, struct error *error);
/* What the strip started with. A current limit here is also the highest that it takes. */
void settings_read_defaults(const struct strip *strip, struct values *values);

/* Check that the strip and its driver have what this @value of a setting needs. */
bool setting_is_supported(const struct strip *strip, enum setting setting, const char *value,
			  struct error *error);
/* Check that this user may change the setting. */
bool setting_check_access(const struct strip *strip, enum setting setting, struct error *error);
/* Replace each SETTING_DEFAULT, and check that the strip would take the values. */
bool settings_resolve(const struct strip *strip, struct values *values, struct error *error);
/* Give each of @count strips its resolved @values. After a failure, none has changed. */
bool settings_apply(const struct strip *strips, const struct values *values, size_t count,
		    struct error *error);

#endif
