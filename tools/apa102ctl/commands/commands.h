/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMANDS_COMMANDS_H
#define APA102CTL_COMMANDS_COMMANDS_H

#include "common/request.h"

/* Each is in the file of its name. A command that fails says why and exits. */
void command_list(const struct request *request);
void command_info(const struct request *request);
void command_fill(const struct request *request);
void command_off(const struct request *request);
void command_on(const struct request *request);
void command_toggle(const struct request *request);
void command_set(const struct request *request);
void command_trigger(const struct request *request);
void command_fade(const struct request *request);
void command_bar(const struct request *request);
void command_effect(const struct request *request);
void command_rainbow(const struct request *request);
void command_play(const struct request *request);
void command_brightness(const struct request *request);
void command_config(const struct request *request);
void command_save(const struct request *request);
void command_restore(const struct request *request);
void command_identify(const struct request *request);
void command_attach(const struct request *request);
void command_detach(const struct request *request);
void command_show(const struct request *request);
void command_listen(const struct request *request);
void command_check(const struct request *request);

#endif
