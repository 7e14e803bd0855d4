/* SPDX-License-Identifier: GPL-2.0-only */
/* The kinds of finding. No function here changes anything. */
#ifndef APA102CTL_CHECK_CHECKS_H
#define APA102CTL_CHECK_CHECKS_H

#include "check/system.h"

/* These print the facts for a bug report. */
void facts_of_system(const struct system *system, const char *version);
void facts_of_strip(const struct strip *strip);

void check_module(const struct system *system);
/* These two return whether the user has asked for a strip in that way. */
bool check_config_txt(const struct system *system);
bool check_remembered(void);
void check_absent(const struct system *system, bool asked_for);

void check_pins(const struct strip *strip);
void check_bus(const struct system *system, const struct strip *strip);
void check_limit(const struct strip *strip);
void check_dimmed(const struct strip *strip);
void check_saved(const struct strip *strip);
void check_triggers(const struct strip *strip);
void check_layers(const struct strip *strip);
void check_rights(const struct strip *strip);

#endif
