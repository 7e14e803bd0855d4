/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_BASE_FILE_H
#define LIB_BASE_FILE_H

#include <stdbool.h>
#include <sys/types.h>

/* These work like system calls: after a failure, errno has the cause. */
ssize_t file_read_fd(int fd, void *data, size_t room);
ssize_t file_read(int folder, const char *path, void *data, size_t room);
bool file_write_fd(int fd, const void *data, size_t size);
bool file_replace_here(const char *path, const char *data, size_t size);
bool file_replace(const char *path, const char *data, size_t size);

#endif
