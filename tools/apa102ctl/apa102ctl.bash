# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Bash completion for apa102ctl

_apa102ctl_options()
{
	case $1 in
	'') echo --version ;;
	list | info) echo --json ;;
	fade) echo --time --pixels ;;
	bar) echo --pixels ;;
	effect | rainbow) echo --time --pixels --speed ;;
	brightness) echo --time ;;
	play) echo --format --fps --loop --start-channel ;;
	save) echo --picture --picture-only --file ;;
	restore) echo --file --log ;;
	attach) echo --once --saved --log ;;
	detach) echo --once --anyway ;;
	show) echo --watch --color ;;
	listen) echo --bind --port --timeout --start-channel --rgbw --wait ;;
	esac
	[[ $1 == list || $1 == check ]] || echo --device --all
	echo --help
}

# "all", and the labels of the zones of every strip
_apa102ctl_pixels()
{
	local file

	echo all
	for file in /sys/class/leds/apa102*/pixels; do
		[[ -e $file && $file =~ :(rgb:)?([[:alnum:]_.-]+)/pixels$ ]] &&
			echo "${BASH_REMATCH[2]}"
	done
}

# The values of the option or setting $2, of which the user has typed $3
_apa102ctl_values()
{
	case $2 in
	-d | --device) "$1" list 2>/dev/null | cut -d ' ' -f 1 ;;
	--color | --colour) echo auto always never ;;
	--bind) echo 127.0.0.1 0.0.0.0 ;;
	--timeout) echo never ;;
	--pixels) _apa102ctl_pixels ;;
	--format | format) echo rgb24 rgb48le lbgr32 ;;
	color_order | order | order2) echo rgb rbg grb gbr brg bgr default ;;
	hdr | keep_lit) echo 0 1 default ;;
	device_name) ls /sys/class/net ;;
	link | rx | tx | invert | shot | state | activate) echo 0 1 ;;
	delay_on | delay_off | interval | duration | pattern | repeat | ttyname) ;;
	white_balance) echo off default ;;
	-*) ;;
	*) [[ -z $3 ]] || echo default ;;
	esac
}

# The strips and the spidev devices
_apa102ctl_devices()
{
	"$1" attach 2>/dev/null | sed -n 's|^/dev/\([^ :]*\).*|\1|p'
}

# The files of the trigger $1
_apa102ctl_trigger_files()
{
	case $1 in
	timer) echo delay_on= delay_off= ;;
	oneshot) echo delay_on= delay_off= invert= shot= ;;
	heartbeat | activity) echo invert= ;;
	netdev) echo device_name= link= rx= tx= interval= ;;
	pattern) echo pattern= repeat= ;;
	transient) echo duration= state= activate= ;;
	tty) echo ttyname= ;;
	esac
}

# CSS has so many names that they are offered only once a letter is typed.
_apa102ctl_colors()
{
	echo black off white warmwhite neutralwhite coolwhite coldwhite daylight \
		gray grey red orange amber gold yellow lime green teal turquoise \
		cyan blue indigo violet purple magenta pink
	[[ -z $2 ]] || "$1" help colours 2>/dev/null | sed '1,/of CSS:$/d'
}

_apa102ctl()
{
	local current=${COMP_WORDS[COMP_CWORD]} command='' option='' words='' word
	local commands='list info check fill off on toggle set fade bar effect rainbow play
		trigger brightness config save restore identify attach detach show listen'
	local -i i operands=0
	local trigger=''

	# Bash makes three words of --device=NAME, and of gamma=2.2.
	for ((i = 1; i < COMP_CWORD; i++)); do
		word=${COMP_WORDS[i]}
		if [[ $option ]]; then
			[[ $word == = ]] || option=
			continue
		fi
		case $word in
		-d | --device | -t | --time | --pixels | --color | --colour | \
			--format | --fps | --file | --bind | --port | --timeout | \
			--start-channel | --speed)
			option=$word ;;
		-*) ;;
		*)
			if [[ $command == config || $command == attach ]]; then
				[[ ${COMP_WORDS[i + 1]} != = ]] || option=$word
			elif [[ $command == trigger && ${COMP_WORDS[i + 1]} == = ]]; then
				option=$word
				operands+=1
			elif [[ $command ]]; then
				operands+=1
				((operands != 2)) || trigger=${word,,}
			else
				command=${word,,}
			fi ;;
		esac
	done
	[[ $current == = ]] && current=

	if [[ $option == --file || $option == map ||
		($command == play && -z $option && $current != -*) ]]; then
		compopt -o filenames 2>/dev/null
		mapfile -t COMPREPLY < <(compgen -f -- "$current")
		return
	elif [[ $option ]]; then
		words=$(_apa102ctl_values "$1" "$option" "$current")
	elif [[ $current == -* ]]; then
		words=$(_apa102ctl_options "$command")
	else
		case $command:$operands in
		:0 | help:0) words=$commands ;;
		set:*[02468]) words=$(_apa102ctl_pixels) ;;
		effect:0) words='breathe blink spin scan twinkle fire rainbow' ;;
		fill:0 | fade:0 | bar:1 | effect:1 | set:*[13579])
			words=$(_apa102ctl_colors "$1" "$current") ;;
		trigger:0) words=$(_apa102ctl_pixels) ;;
		trigger:1) words=$("$1" trigger --all all 2>/dev/null | cut -d ' ' -f 1) ;;
		trigger:*)
			words=$(_apa102ctl_trigger_files "$trigger")
			((operands > 2)) || words+=" $(_apa102ctl_colors "$1" "$current")"
			[[ $(compgen -W "$words" -- "$current") != *= ]] ||
				compopt -o nospace 2>/dev/null ;;
		detach:0 | identify:0) words=$(_apa102ctl_devices "$1") ;;
		attach:*)
			words="$(_apa102ctl_devices "$1") leds= max_ma= led_ua= speed= order= order2=
				order2_from= label= sk9822 hd108 global_brightness= skip= offset=
				reverse group= mirror width= height= serpentine column_major flip_x
				flip_y panel_width= panel_height= panel_flip_x panel_flip_y
				panel_serpentine map= class_leds= no_partial retain power_off_ms=
				alone whole zone="
			[[ $(compgen -W "$words" -- "$current") != *= ]] ||
				compopt -o nospace 2>/dev/null ;;
		config:*)
			compopt -o nospace 2>/dev/null
			words='format= color_order= brightness= global_brightness= gamma=
				white_balance= hdr= keep_lit= current_limit_ma= frame_rate=
				refresh_ms= power_off_ms='
			[[ -z $current ]] || words+=' max_ma= order=' ;;
		esac
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _apa102ctl apa102ctl
