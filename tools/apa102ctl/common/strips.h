/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_COMMON_STRIPS_H
#define APA102CTL_COMMON_STRIPS_H

#include "common/request.h"

/* Returns how many strips there are, which may be 0. Exits if they are too many. */
size_t strips_list_all(struct strip strips[MAX_STRIPS]);
/* For --all: fill in @request->devices, as if -d had named each strip. Exits on a failure. */
void strips_name_all(struct request *request);
/* Fill in @request->strips. Exits on a failure. */
void strips_find(struct request *request);

#endif
