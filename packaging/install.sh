#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make install". With DESTDIR it only copies files.
set -eu
. packaging/common.sh
. packaging/advice.sh
. packaging/board.sh
. packaging/dependencies.sh
. packaging/firmware.sh
. packaging/kernel.sh

KVER=${KVER:-$(uname -r)}
OVERLAYDIR=${OVERLAYDIR:-}
SHARE=$PREFIX/share/$NAME

check_paths() {
	for path in "PREFIX=$PREFIX" "UDEVDIR=$UDEVDIR" "OVERLAYDIR=${OVERLAYDIR:-/}"; do
		case ${path#*=} in
		/*) ;;
		*) die "$path: this must be an absolute path." ;;
		esac
	done
}

prepare_system() {
	found=
	while read -r field package; do
		if [ "$field" = Package: ] && is_installed "$package"; then
			found="$found $package"
		fi
	done <debian/control
	if [ -n "$found" ]; then
		die "The Debian packages are installed. Upgrade them, or remove them first:" \
			"sudo apt remove$found"
	fi
	{ check_version "$KVER" && check_config "$KVER"; } || exit 1
	install_dependencies "$KVER"
	check_kernel "$KVER" || exit 1
}

# Whether we choose the overlays' folders: on a Pi, unless the user named one
overlays_are_ours() {
	[ -z "$OVERLAYDIR" ] && [ "$(boot_method "$DESTDIR")" = pi ]
}

stage_tools() {
	for tool in "$scratch"/source/tools/*/Makefile; do
		make -s -C "${tool%/*}" install DESTDIR="$stage" PREFIX="$PREFIX" \
			UDEVDIR="$UDEVDIR"
	done
}

stage_overlays() {
	if [ -n "$OVERLAYDIR" ]; then
		copy_overlays "$stage$SHARE" "$DESTDIR$(dirname "$OVERLAYDIR")" "$stage$OVERLAYDIR"
	elif overlays_are_ours; then
		for folder in $(overlay_folders "$DESTDIR"); do
			copy_overlays "$stage$SHARE" "$DESTDIR$(firmware_folder "$DESTDIR")" \
				"$stage$folder"
		done
		stage_kernel_hooks "$stage" "$NAME"
	fi
}

build() {
	copy_source "$scratch/source"
	(cd "$scratch/source" && packaging/stage.sh "$stage")
	stage_tools
	stage_overlays
	install -D -m 644 -t "$stage$PREFIX/share/doc/$NAME" \
		Documentation/leds/apa102/*.rst
	(cd "$stage" && find . ! -type d) | cut -c2- | sort >"$scratch/files"
}

# Whether an earlier "make install" put the file $1 there
is_ours() {
	grep -sqFx "file $1" "$manifest" && return
	# A kernel upgrade may have copied an overlay of ours to another folder.
	earlier=$(sed -n 's/^overlays //p' "$manifest" 2>/dev/null)
	[ -n "$earlier" ] && [ -z "$OVERLAYDIR" ] &&
		grep -qFx "file $earlier/raspberrypi/${1##*/overlays/}" "$manifest"
}

# Refuse to overwrite somebody else's file: uninstalling could not bring it back.
refuse_to_overwrite() {
	foreign=$(while read -r file; do
		[ ! -e "$DESTDIR$file" ] || is_ours "$file" ||
			echo "$DESTDIR$file exists, and \"make install\" did not put it there."
	done <"$scratch/files")
	[ -z "$foreign" ] || die "$foreign" "Move that away, then try again."
}

# Remove the installed version, but only once the new module is known to build.
remove_previous() {
	[ -f "$manifest" ] || return 0
	if [ -z "$DESTDIR" ]; then
		make -s -C "$scratch/source" -j"$(nproc)" modules \
			KDIR="/lib/modules/$KVER/build" ||
			die "The module does not build for Linux $KVER. The installed one stays."
	fi
	packaging/uninstall.sh --upgrade
}

record() {
	echo "$1 $2" >>"$manifest"
}

# Prints the folders on the way to $1 that do not exist, outermost first.
missing_folders() {
	[ "$1" != / ] && [ ! -d "$DESTDIR$1" ] || return 0
	missing_folders "$(dirname "$1")"
	echo "$1"
}

make_folder() {
	missing_folders "$1" >"$scratch/folders"
	mkdir -p "$DESTDIR$1"
	sed 's/^/dir /' "$scratch/folders" >>"$manifest"
}

copy_files() {
	make_folder "${MANIFEST%/*}"
	while read -r file; do
		make_folder "$(dirname "$file")"
		record file "$file"
		# Not install(1): the boot partition is FAT, which refuses chmod.
		cp -P "$stage$file" "$DESTDIR$file"
	done <"$scratch/files"
	if overlays_are_ours; then
		record overlays "$SHARE"
	fi
}

add_group() {
	getent group spi >/dev/null && return
	groupadd --system spi
	record group spi
}

add_module() {
	record dkms "$NAME/$VERSION"
	dkms add "$NAME/$VERSION"
	if ! dkms install "$NAME/$VERSION" -k "$KVER"; then
		tail -n 20 "/var/lib/dkms/$NAME/$VERSION/build/make.log" >&2 || true
		die "DKMS could not build the module for Linux $KVER."
	fi

	# The next boot may be into a kernel that is installed already.
	for folder in /lib/modules/*; do
		other=${folder##*/}
		if [ "$other" != "$KVER" ] && check_kernel "$other" 2>/dev/null; then
			dkms install "$NAME/$VERSION" -k "$other" ||
				echo "Linux $other will not have the module." >&2
		fi
	done
}

roll_back() {
	echo "Installing failed; taking back what was done." >&2
	rm -rf "$scratch"
	packaging/uninstall.sh
}

check_paths
need_root install
[ -n "$DESTDIR" ] || prepare_system

make_scratch
stage=$scratch/stage
manifest=$DESTDIR$MANIFEST
build
refuse_to_overwrite
remove_previous

trap roll_back EXIT
copy_files
if [ -z "$DESTDIR" ]; then
	add_group
	add_module
	reload_udev
	# Strips that are there already need the file in which "off" leaves the picture.
	[ ! -S /run/udev/control ] ||
		udevadm trigger --subsystem-match=misc --sysname-match='apa102*' || true
	echo "Installed $NAME $VERSION."
else
	echo "Copied $NAME $VERSION to $DESTDIR. In that system, run:"
	echo "    groupadd -f --system spi && dkms install $NAME/$VERSION"
fi
trap 'rm -rf "$scratch"' EXIT
[ -e "$stage$PREFIX/bin/apa102-spidev" ] ||
	echo "For apa102-spidev, install libfuse3-dev and pkgconf, and then this again."
[ -e "$stage$PREFIX/bin/apa102-mqtt" ] ||
	echo "For apa102-mqtt, install libmosquitto-dev, libcjson-dev, libssl-dev and" \
		"pkgconf, and then this again."
print_next_steps "$DESTDIR" "$SHARE" "${OVERLAYDIR:+$(dirname "$OVERLAYDIR")}"
