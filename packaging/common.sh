# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# Shared by the scripts of "make install", "make uninstall" and "make deb",
# which run in the checkout's top folder.

NAME=leds-apa102
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' dkms.conf)

DESTDIR=${DESTDIR:-}
PREFIX=${PREFIX:-/usr/local}
UDEVDIR=${UDEVDIR:-/etc/udev/rules.d}

# The manifest lists what "make install" did. A line is "file", "dir", "dkms" or
# "group" and the name of what was added, or "overlays" and the data folder from
# which kernel upgrades copy them. Its path does not depend on PREFIX, so that
# uninstalling needs no options.
MANIFEST=/var/lib/$NAME/manifest

PATH=$PATH:/usr/sbin:/sbin
umask 022
# Keep the caller's KVER or DESTDIR from reaching each make that we run.
unset MAKEFLAGS MAKELEVEL MFLAGS

die() {
	printf '%s\n' "$@" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null
}

is_installed() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

need_root() {
	[ -n "$DESTDIR" ] || [ "$(id -u)" = 0 ] || die "This needs root: sudo make $1"
}

# Sets $scratch to a folder that is gone when the script ends.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	trap 'exit 1' HUP INT TERM
}

# Builds run in a copy, so that sudo leaves no files of root's in the checkout.
copy_source() {
	mkdir -p "$1/tools"
	cp -R Documentation Kbuild LICENSE Makefile debian dkms.conf drivers dts \
		include packaging "$1"
	for folder in tools/*; do
		[ "$folder" = tools/testing ] || cp -R "$folder" "$1/tools"
	done
	make -s -C "$1" clean KDIR=/nonexistent
}

# Puts the kernel hooks under the folder $1, named after the package $2.
stage_kernel_hooks() {
	for hook in "$1/etc/kernel/postinst.d/zzz-$2" "$1/etc/kernel/postrm.d/zzz-$2"; do
		install -D -m 755 packaging/kernel-hook.sh "$hook"
		sed -i "s|^share=.*|share=\"$PREFIX/share/$NAME\"|" "$hook"
	done
}

reload_udev() {
	if [ -S /run/udev/control ]; then
		udevadm control --reload
	fi
}
