#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# "make install". With DESTDIR it only copies files.
#
# Everything is built in a scratch folder first. Only then is the system changed,
# and if that fails or is interrupted, the release that was there is put back.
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
DKMS_TREE=/var/lib/dkms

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
		make -s -j"$(nproc)" -C "${tool%/*}" install DESTDIR="$stage" \
			PREFIX="$PREFIX" UDEVDIR="$UDEVDIR"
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

stage_files() {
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

# Builds the staged source for the kernel $1, in a DKMS tree of our own.
build_module() {
	dkms build "$NAME/$VERSION" -k "$1" --dkmstree "$scratch/dkms" \
		--sourcetree "$stage/usr/src" && return
	tail -n 20 "$scratch/dkms/$NAME/$VERSION/build/make.log" >&2 || true
	return 1
}

build_modules() {
	mkdir "$scratch/dkms"
	build_module "$KVER" || die "DKMS could not build the module for Linux $KVER."

	# The next boot may be into a kernel that is installed already.
	for folder in /lib/modules/*; do
		other=${folder##*/}
		if [ "$other" != "$KVER" ] && check_kernel "$other" 2>/dev/null; then
			build_module "$other" || echo "Linux $other will not have the module." >&2
		fi
	done
}

# Copies the files that the input names, and that exist, from the root $1 to $2.
# It goes on after a failure, and reports it at the end.
copy_each() {
	status=0
	while read -r file; do
		[ -e "$1$file" ] || continue
		[ -d "$2${file%/*}" ] || mkdir -p "$2${file%/*}" || status=1
		cp -P "$1$file" "$2$file" || status=1
	done
	return $status
}

# Copies to $previous what this installation will remove or overwrite.
keep_previous() {
	{ sed -n 's/^file //p' "$manifest" && cat "$scratch/files" && echo "$MANIFEST"; } |
		sort -u >"$scratch/kept"
	copy_each "$DESTDIR" "$previous/root" <"$scratch/kept"
	if [ -z "$DESTDIR" ] && [ -d "$DKMS_TREE/$NAME" ]; then
		mkdir "$previous/dkms"
		cp -a "$DKMS_TREE/$NAME" "$previous/dkms"
	fi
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
	[ ! -d "$DESTDIR$1" ] || return 0
	missing_folders "$1" >"$scratch/folders"
	mkdir -p "$DESTDIR$1"
	sed 's/^/dir /' "$scratch/folders" >>"$manifest"
}

copy_files() {
	make_folder "${MANIFEST%/*}"
	while read -r file; do
		make_folder "${file%/*}"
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

# Installs the module $2, a NAME/VERSION, as it was built in the DKMS tree $1.
add_module() {
	[ -d "$DKMS_TREE/$2" ] || dkms add "$2" || return
	status=0
	for built in "$1/$2"/*/*/module; do
		[ -d "$built" ] || continue
		built=${built%/*/module}
		kernel=${built##*/}
		cp -a "$built" "$DKMS_TREE/$2" && dkms install "$2" -k "$kernel" && continue
		echo "Linux $kernel will not have the module." >&2
		[ "$kernel" != "$KVER" ] || status=1
	done
	return $status
}

put_previous_back() {
	packaging/uninstall.sh --upgrade
	copy_each "$previous/root" "$DESTDIR" <"$scratch/kept" || return
	[ -z "$DESTDIR" ] || return 0
	module=$(sed -n 's/^dkms //p' "$manifest")
	[ -z "$module" ] || add_module "$previous/dkms" "$module" || return
	reload_udev || true
}

give_up() {
	rm -rf "$scratch"
	[ ! -f "$manifest" ] || echo "Installing failed. The installed one stays." >&2
}

roll_back() {
	# Neither a failure nor a second Ctrl-C may stop this halfway.
	set +e
	trap '' HUP INT TERM
	echo "Installing failed; taking back what was done." >&2
	if [ ! -d "$previous" ]; then
		rm -rf "$scratch"
		packaging/uninstall.sh
	elif put_previous_back; then
		rm -rf "$scratch"
		echo "The release that was installed is back." >&2
	else
		echo "The release that was installed could not be put back. Its files are in" \
			"$previous." >&2
	fi
	exit 1
}

check_paths
need_root install
[ -n "$DESTDIR" ] || prepare_system

make_scratch
stage=$scratch/stage
manifest=$DESTDIR$MANIFEST
previous=$scratch/previous

trap give_up EXIT
stage_files
refuse_to_overwrite
[ -n "$DESTDIR" ] || build_modules
[ ! -f "$manifest" ] || keep_previous

trap roll_back EXIT
[ ! -f "$manifest" ] || packaging/uninstall.sh --upgrade
copy_files
if [ -z "$DESTDIR" ]; then
	add_group
	record dkms "$NAME/$VERSION"
	add_module "$scratch/dkms" "$NAME/$VERSION"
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
