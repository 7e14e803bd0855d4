/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_TEXT_WORDS_H
#define LIB_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Letter case never matters here. Each text_take function skips white space,
 * and moves *@at past what it finds. If it finds nothing, *@at stays.
 */
bool text_take(const char **at, const char *word);
bool text_take_one_of(const char **at, const char *words);
bool text_take_name(const char **at, const char *name);
bool text_take_uint(const char **at, unsigned int *value);
bool text_take_decimal(const char **at, double *value);
bool text_take_quantity(const char **at, double *value);

/* These look at the whole text, apart from white space around it. */
bool text_is_blank(const char *text);
bool text_is(const char *text, const char *word);
bool text_is_one_of(const char *text, const char *words);
bool text_is_name(const char *text, const char *name);
bool text_to_uint(const char *text, unsigned int *value);
bool text_to_decimal(const char *text, double *value);

const char *text_skip_space(const char *text);
/* These two cut the end off @text, and return where it now begins. */
char *text_trim(char *text);
char *text_unquote(char *text);
/* With a space between each two. The caller frees it. Returns NULL if memory runs out. */
char *text_join(char *const *words, size_t count);

#endif
