# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Installs what is needed to build the driver. Needs common.sh and kernel.sh.

missing_tools() {
	have dkms || echo dkms
	have dtc || echo device-tree-compiler
	have cc || echo gcc
	[ -f /usr/include/stdio.h ] || echo libc6-dev
}

# Prints the package $2, unless its library is there. pkg-config calls that $1.
missing_library() {
	pkg-config --exists "$1" 2>/dev/null || is_installed "$2" || echo "$2"
}

# Each of these serves one tool or feature, so the installation goes on without it.
missing_extras() {
	have pkg-config || echo pkgconf
	missing_library fuse3 libfuse3-dev
	missing_library libmosquitto libmosquitto-dev
	missing_library libcjson libcjson-dev
	missing_library openssl libssl-dev
	missing_library libzstd libzstd-dev
	missing_library zlib zlib1g-dev
}

# Prints the missing header packages: the one for the kernel $1, and one for each
# kernel package that has no version in its name. Those are upgraded with the
# kernel, so that DKMS can build for the next one.
wanted_headers() {
	has_headers "$1" || headers_package "$1"
	dpkg-query -W -f '${db:Status-Status} ${Package}\n' 2>/dev/null |
		sed -n -e '/[0-9]\.[0-9][0-9]*\.[0-9]/d' \
			-e 's/^installed linux-image-/linux-headers-/p' \
			-e 's/^installed \(raspberrypi-kernel\)$/\1-headers/p' |
		while read -r package; do
			is_installed "$package" || echo "$package"
		done
}

apt_offers() {
	LC_ALL=C apt-cache policy "$1" | grep -A2 -Fx "$1:" | grep -q 'Candidate: [^(]'
}

apt_install() {
	# dkms recommends the headers of kernels that may not be installed.
	# shellcheck disable=SC2086
	[ -z "$1" ] || apt-get install -y --no-install-recommends $1
}

install_dependencies() {
	packages=$(missing_tools)
	if ! have apt-get; then
		[ -z "$packages" ] ||
			die "Install your system's equivalents of these, then try again:" \
				"$packages"
		return
	fi

	headers=$(wanted_headers "$1")
	extras=$(missing_extras)
	[ -n "$packages$headers$extras" ] || return 0
	apt-get update || echo "Going on with the package lists at hand." >&2

	offered=
	for package in $headers; do
		if apt_offers "$package"; then
			offered="$offered $package"
		fi
	done
	# If there are no headers and apt offers none, stop before installing anything.
	[ -n "$offered" ] || check_headers "$1" || exit 1

	apt_install "$packages$offered" ||
		die "apt could not install what the driver needs; its reason is above."
	# apt installs none of them if it cannot have one, so then try each by itself.
	apt_install "$extras" || for package in $extras; do
		apt_install "$package" || echo "Going on without $package." >&2
	done
}
