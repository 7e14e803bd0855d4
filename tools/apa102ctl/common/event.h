/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/event.h"
