# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Prints how to attach a strip or enable an overlay on this system, and how to undo that.
# Needs board.sh. A "root" is the system's top folder: "" for the running one.

# $1 is the root, and $2 the folder in it that holds config.txt.
advise_pi() {
	config=$2/config.txt
	# Raspberry Pi OS has a package raspi-firmware too, but only Debian's
	# overwrites config.txt.
	if grep -qs raspi-firmware-custom "$1$config" ||
		{ [ -f "$1/etc/default/raspi-firmware" ] &&
			grep -qs '^upstream_kernel=1' "$1$config"; }; then
		cat <<-EOT
		This is Debian on a Raspberry Pi, which writes config.txt anew at each upgrade.
		The overlays fit the Pi Zero to 4; they cannot reach the pins of a Pi 5 here.
		Add the line below to /etc/default/raspi-firmware-custom, with your number of
		pixels. Then run this, and reboot. To undo it, delete the line and do the same.

		    sudo env DEB_MAINT_PARAMS=configure /etc/kernel/postinst.d/z50-raspi-firmware

		The line:
		EOT
	else
		cat <<-EOT
		This is a Raspberry Pi. Add this to the end of $config,
		with your number of pixels, and reboot. To undo it, delete it there.
		EOT
	fi
	echo
	# Under a filter such as [cm4], the line would count for that model alone.
	case $(grep -s '^\[' "$1$config" | tail -n 1) in
	"" | "[all]"*) ;;
	*) echo "    [all]" ;;
	esac
	printf '    dtoverlay=apa102,leds=60\n\n'
}

compatible() {
	tr '\0' ' ' 2>/dev/null <"$1/proc/device-tree/compatible" || true
}

# $1 is the root, and $2 our data folder.
advise_unknown() {
	echo "No known boot configuration is in /boot; see overlays.rst in the manual."
	case $(compatible "$1") in
	"" | *raspberrypi,*) ;;
	*) return ;;
	esac
	cat <<-EOT
	On a Raspberry Pi, mount the boot partition and install again, or copy
	$2/raspberrypi/* to its overlays folder. Then add this
	line to its config.txt, and reboot. To undo it, delete the line.

	    dtoverlay=apa102,leds=60

	EOT
}

# Prints the name of the overlay for the board, or $2 if we have none for it.
board_overlay() {
	case $(compatible "$1") in
	*allwinner,sun8i-h3*) echo apa102-orange-pi-pc ;;
	*rockchip,rk3399*) echo apa102-rock-pi-4 ;;
	*ti,am335x-bone*) echo apa102-beaglebone-black ;;
	*) echo "$2" ;;
	esac
}

# $1 is the root, $2 the boot method, and $3 our data folder.
advise_u_boot() {
	case $2 in
	armbian | dietpi) system="reads /boot/$2Env.txt" name=apa102-orange-pi-pc ;;
	beagleboard) system="reads /boot/uEnv.txt" name=apa102-beaglebone-black ;;
	extlinux) system="reads extlinux.conf" name=apa102-rock-pi-4 ;;
	*) system="is set up by $2" name=apa102-rock-pi-4 ;;
	esac
	name=$(board_overlay "$1" "$name")
	cat <<-EOT
	This system boots with U-Boot, which $system.
	Copy your board's overlay from $3/u-boot, and set its
	number of pixels as overlays.rst in the manual shows. One that does not fit can
	stop the boot, so go on only if this prints nothing:

	    sudo fdtoverlay -i /sys/firmware/fdt -o /dev/null $name.dtbo

	EOT
	case $2 in
	armbian | dietpi)
		cat <<-EOT
		Put it in /boot/overlay-user, name it in /boot/$2Env.txt, and reboot. If that
		has this line already, add the name after a space. To undo it, delete the name.

		    user_overlays=$name
		EOT
		;;
	beagleboard)
		cat <<-EOT
		Put it in /lib/firmware, add these lines to /boot/uEnv.txt, and reboot. To undo
		it, delete the second.

		    enable_uboot_overlays=1
		    uboot_overlay_addr4=/lib/firmware/$name.dtbo
		EOT
		;;
	u-boot-menu)
		cat <<-EOT
		Put it in /boot/dtbo, add this line to /etc/default/u-boot, run
		"sudo u-boot-update", and reboot. To undo it, delete the file and run that again.
		If /etc/default/u-boot names a folder or overlays already, add it to those instead.

		    U_BOOT_FDT_OVERLAYS_DIR=$(as_u_boot_sees "$1" /dtbo)
		EOT
		;;
	extlinux)
		cat <<-EOT
		Put it beside the kernel, add this line to the entry of extlinux.conf that boots,
		with the folder spelled like the kernel's, and reboot. To undo it, delete the line.

		    fdtoverlays $(as_u_boot_sees "$1" "/$name.dtbo")
		EOT
		;;
	flash-kernel)
		cat <<-'EOT'
		Merge it into the board's tree like this, and reboot. Later kernels keep that
		tree. To undo it, delete it from /etc/flash-kernel/dtbs and run flash-kernel.

		    tree=$(basename "$(readlink -f /boot/dtb)")
		    stock=$(find "/usr/lib/linux-image-$(uname -r)/" -name "$tree")
		EOT
		cat <<-EOT
		    sudo fdtoverlay -i "\$stock" -o "/etc/flash-kernel/dtbs/\$tree" $name.dtbo
		    sudo flash-kernel
		EOT
		;;
	esac
	echo
}

# Prints U-Boot's path for the file /boot$2. Its paths start at the partition
# that holds /boot.
as_u_boot_sees() {
	if [ "$(stat -c %d "$1/")" = "$(stat -c %d "$1/boot")" ]; then
		echo "/boot$2"
	else
		echo "$2"
	fi
}

# $1 is the root, and $2 our data folder. $3 is the folder of config.txt, if the
# user named it.
print_next_steps() {
	cat <<-EOT

	If the strip is on a /dev/spidev device, this sets it up with no reboot. Give your
	number of LEDs, and the mA that they may draw. "sudo apa102ctl detach" undoes it.

	    sudo apa102ctl attach leds=60 max_ma=500

	EOT
	if [ -z "$1" ] && [ -d /sys/module/leds_apa102 ]; then
		cat <<-EOT
		The loaded driver and any running service are still the earlier ones. To replace
		them, reboot. Or stop what uses the strips, such as apa102-ddp and apa102-mqtt, run
		this, and start those again: sudo modprobe -r leds-apa102 && sudo modprobe leds-apa102

		EOT
	fi
	cat <<-EOT
	To use the strip without sudo: sudo usermod -aG spi \$USER

	In place of attach, you can describe the strip in the device tree, with an overlay.
	EOT
	method=$(boot_method "$1")
	if [ -n "${3:-}" ] || [ "$method" = pi ]; then
		advise_pi "$1" "${3:-$(firmware_folder "$1")}"
	elif [ "$method" = unknown ]; then
		advise_unknown "$1" "$2"
	else
		advise_u_boot "$1" "$method" "$2"
	fi
}
