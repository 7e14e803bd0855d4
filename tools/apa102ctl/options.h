/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_OPTIONS_H
#define APA102CTL_OPTIONS_H

#include "common/request.h"
#include "usage/usage.h"

extern const struct usage_option options[];

/* Sort the command line into options and @request->words. Exits on an unknown option. */
void options_read(struct request *request, int argc, char **argv);
/* The option's last value, "" for a flag, or NULL if it was not given */
const char *options_given(const char *name);
/* Exit unless the request's command takes all that were given. */
void options_check(const struct request *request);
/* Read their values into @request. Exits on a bad one. */
void options_apply(struct request *request);
/* Whether the command takes that option, given the others */
bool options_allow(const struct request *request, const char *option);

#endif
