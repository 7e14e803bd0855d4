/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands, in the order of --help. command.h explains the members.
 *
 * To add one, add a row here and write command_NAME() in this folder, as fill.c does.
 * "make reference" then puts it in the manual page and the shell's completion.
 */

COMMAND(list,
	.summary = "list the strips",
	.options = "json",
	.text = "List the strips and their sizes. In JSON, print an array of what info prints,\n"
		"which is empty if there is no strip.\n",
	.examples = "apa102ctl list --json\n"),

COMMAND(info,
	.summary = "size, settings, current, counters and triggers",
	.options = "device all json",
	.text = "Print a strip's size, settings, estimated current and counters, under the names\n"
		"of the driver's attributes. Then print whether its supply is on, its zones, the\n"
		"LED triggers that own its pixels, its layers with their programs, and any other\n"
		"device on its SPI bus, whose data can reach the LEDs past the current limit.\n",
	.examples = "apa102ctl info --json | jq .current_ma\n"),

COMMAND(check,
	.summary = "find why a strip is absent, dark or unprotected",
	.options = "",
	.text = "Look for every reason why a strip is absent, dark or unprotected: in the\n"
		"module, the device tree, a Raspberry Pi's config.txt, the bus, the settings,\n"
		"the triggers, the layers and your rights. Print the facts for a bug report, and\n"
		"then each finding with its cure. It changes nothing, and exits with 1 if a line\n"
		"begins with 'problem:'. With sudo it can read the kernel's log; without, it\n"
		"tests your own rights.\n",
	.examples = "sudo apa102ctl check\n"),

COMMAND(fill,
	.summary = "set the whole strip",
	.operands = "COLOUR",
	.read_operands = operands_color,
	.options = "device all layer time",
	.is_still = true,
	.text = "Set the whole strip, except for pixels that have an LED trigger. On a layer it\n"
		"stays until interrupted, or for --time, which needs --layer.\n",
	.examples = "apa102ctl fill orange\n"
		    "apa102ctl fill 2700K 30%\n"
		    "apa102ctl fill '#00000080' --layer 10 --time 1m\n"),

COMMAND(off,
	.summary = "turn the whole strip dark",
	.options = "device all",
	.text = "Turn the whole strip dark, and end a running fade, effect or play. A brightness\n"
		"that is still on its way goes straight to its last value. Pixels that have an\n"
		"LED trigger stay with the trigger. The commands on layers end too, and other\n"
		"programs whose layers keep the strip lit are named.\n",
	.examples = "apa102ctl -d desk -d shelf off\n"),

COMMAND(on,
	.summary = "bring back what off has replaced",
	.options = "device all",
	.text = "Bring back the picture that 'off' or 'fade off' has replaced, whoever ran it.\n"
		"If there is none, show white. A strip that is on already stays as it is.\n"
		"Layers do not count as on, and stay above the picture.\n",
	.examples = "apa102ctl on\n"),

COMMAND(toggle,
	.summary = "off if it is lit, and otherwise on",
	.options = "device all",
	.text = "Turn the strip off if it is lit, and otherwise on. Several strips stay in step:\n"
		"if any is lit, all go off. Pixels with an LED trigger do not count, and of the\n"
		"layers only those that 'off' ends.\n",
	.examples = "apa102ctl --all toggle\n"),

COMMAND(set,
	.summary = "set some pixels",
	.operands = "PIXELS COLOUR...",
	.options = "device all layer time",
	.is_still = true,
	.finds_strips = true,
	.text = "Set some pixels and leave the others. More pairs of pixels and a colour may\n"
		"follow. PIXELS is an index (5), a range (1-2, 1..2, or 5- to the end), all, the\n"
		"label of a zone, or a list of those (0,4,8-11). Indexes start at 0. On a panel\n"
		"they run row by row from the top left, and X,Y:X,Y is the rectangle with those\n"
		"corners. On a layer they stay until interrupted, or for --time, which needs\n"
		"--layer.\n",
	.examples = "apa102ctl set 0,4,8-11 hsv:200,100,50\n"
		    "apa102ctl set all off 0 red 1 green\n"),

COMMAND(fade,
	.summary = "fade from what it shows now",
	.operands = "COLOUR",
	.read_operands = operands_color,
	.options = "device all time pixels",
	.text = "Fade each pixel from what it shows now, in steps that look even, by default in\n"
		"1 second. If it is interrupted, the strip stays where the fade was.\n",
	.examples = "apa102ctl fade off --time 10m\n"
		    "apa102ctl fade red --pixels 0-9\n"),

COMMAND(bar,
	.summary = "a progress bar",
	.operands = "PERCENT [COLOUR]",
	.options = "device all pixels layer time",
	.is_still = true,
	.text = "Light that share of the pixels, the last one in part, and darken the rest.\n"
		"PERCENT goes from 0 to 100, or is a share such as 3/8. The default is white.\n"
		"On a layer it stays until interrupted, or for --time, which needs --layer.\n",
	.examples = "apa102ctl bar 40 green\n"
		    "apa102ctl bar 3/8 --pixels 10-19\n"),

COMMAND(flash,
	.summary = "blink over whatever it shows",
	.operands = "[COLOUR]",
	.options = "device all pixels count layer",
	.text = "Blink twice a second, by default in white and on layer 200, and end. All that\n"
		"lies below goes on meanwhile, and then shows again.\n",
	.examples = "apa102ctl flash red\n"
		    "apa102ctl flash green --count 1 --pixels 0-9\n"),

COMMAND(effect,
	.summary = "breathe, blink, spin, scan, twinkle or fire",
	.operands = "NAME [COLOUR]",
	.options = "device all time pixels speed layer",
	.text = "Show an effect, by default until interrupted. Then the earlier picture comes\n"
		"back, except where a later command has drawn. The effects, each with the colour\n"
		"that it has unless you give one:\n"
		"  breathe  white   all pixels swell and fade\n"
		"  blink    white   all pixels go on and off\n"
		"  spin     white   a comet goes round\n"
		"  scan     red     a spot swings from end to end\n"
		"  twinkle  white   pixels flare up at random\n"
		"  fire     orange  flames rise from the first pixel, or the bottom row\n"
		"  rainbow          a moving hue wheel\n",
	.examples = "apa102ctl effect spin blue --speed 2\n"
		    "apa102ctl effect blink red --time 3\n"),

COMMAND(rainbow,
	.summary = "a moving hue wheel",
	.options = "device all time pixels speed layer",
	.text = "Show a moving hue wheel. This is short for 'effect rainbow'.\n",
	.examples = "apa102ctl rainbow --time 30 --pixels 10-\n"),

COMMAND(play,
	.summary = "play a picture, video, .fseq show or raw frames",
	.operands = "[FILE]",
	.read_operands = operands_file,
	.options = "device all loop fps start-channel format layer",
	.text = "Play a GIF, a picture, a video, an .fseq show or raw frames, from FILE or\n"
		"standard input. Pictures and videos are fitted to the strip, and what is\n"
		"transparent is black. They need ffmpeg 5.1 or later, unless they are PPM, PGM,\n"
		"PBM or PAM. A file keeps its own timing, and frames are skipped if the bus is\n"
		"too slow; frames that have none all go as they come. The last frame stays, and\n"
		"no setting changes. Several strips lie end to end. On a layer, what lies below\n"
		"shows through transparency, and the last frame goes when the command ends.\n",
	.examples = "apa102ctl play cat.gif --loop\n"
		    "apa102ctl play show.fseq --start-channel 301\n"
		    "./make-frames | apa102ctl -d left -d right play --fps 30\n"),

COMMAND(trigger,
	.summary = "let the kernel blink pixels, or show activity",
	.operands = "PIXELS [NAME]...",
	.options = "device all",
	.text = "Give pixels, or a zone, one of the kernel's LED triggers. In full:\n"
		"  apa102ctl trigger PIXELS [NAME [COLOUR] [FILE=VALUE]...]\n"
		"Without NAME it lists the choices. The NAME none removes a trigger, and for all\n"
		"pixels those of the zones too. Root is needed only to load a trigger's module.\n"
		"Without COLOUR, a pixel has its last colour, or white. A pixel that has the\n"
		"trigger already keeps what you do not name. A wrong name, file or value changes\n"
		"nothing. Some triggers and their files, where MS may also have a unit:\n"
		"  timer                  delay_on=MS delay_off=MS\n"
		"  heartbeat, activity    invert=1\n"
		"  netdev                 device_name=NAME link=1 rx=1 tx=1 interval=MS\n"
		"  pattern                pattern=BRIGHTNESS,MS,BRIGHTNESS,MS... repeat=N\n"
		"  oneshot                delay_on=MS delay_off=MS invert=1 shot=1\n"
		"  transient              duration=MS state=1 activate=1\n"
		"If none of link, rx and tx is named, all three are 1.\n",
	.examples = "apa102ctl trigger 0 netdev green device_name=eth0 link=1\n"
		    "apa102ctl trigger 1-3 timer red 20% delay_on=100 delay_off=900\n"
		    "apa102ctl trigger all none\n"),

COMMAND(brightness,
	.summary = "print or set the brightness",
	.operands = "[VALUE]",
	.options = "device all time",
	.text = "Print the strip's brightness, or set it: 0 to 255, a percentage of 255, or a\n"
		"step such as +10% or 10%-. With --time it gets there gradually. A later change\n"
		"of the brightness ends that, and 'off' or 'fade off' completes it at once.\n",
	.examples = "apa102ctl brightness 50%\n"
		    "apa102ctl brightness 100% --time 10m\n"
		    "apa102ctl brightness 10%-\n"),

COMMAND(config,
	.summary = "print or change the settings",
	.operands = "[NAME=VALUE]...",
	.options = "device all",
	.finds_strips = true,
	.text = "Print the settings, or change those named. If one value is refused, nothing\n"
		"changes. The settings last until the next boot, unless you save them. A NAME\n"
		"alone prints that one value. power_off_ms is how long the strip must be dark\n"
		"before its supply is switched off.\n",
	.lists_settings = true,
	.examples = "apa102ctl config gamma\n"
		    "apa102ctl config gamma=2.2 keep_lit=1\n"
		    "apa102ctl config gamma=2.2,2.0,1.8 power_off_ms=30s\n"
		    "apa102ctl config white_balance=255,200,160\n"
		    "apa102ctl config max_ma=1.5A gamma=default\n"),

COMMAND(save,
	.summary = "keep the settings for the next boot",
	.options = "device all picture picture-only file",
	.finds_strips = true,
	.text = "Write the settings to /etc/apa102/NAME.conf, which needs root. udev restores\n"
		"them whenever the strip appears. A setting that you have not changed is saved\n"
		"as 'default', and follows the overlay. The file's comments stay, and so does a\n"
		"line 'fill = COLOUR', which you can add to light the strip at boot.\n",
	.examples = "sudo apa102ctl save\n"
		    "sudo apa102ctl save --picture\n"
		    "apa102ctl save --file evening.conf\n"),

COMMAND(restore,
	.summary = "go back to the saved settings",
	.options = "device all file log",
	.finds_strips = true,
	.text = "Apply the settings of /etc/apa102/NAME.conf, and then show the saved picture as\n"
		"far as it fits. If a line of the settings is bad, nothing changes. If the\n"
		"current limit rises or ends, there is a warning. With --log, the limit is\n"
		"applied even from a bad or slightly misnamed file, and if it cannot be read,\n"
		"the strip stays dark.\n",
	.examples = "apa102ctl restore --file evening.conf\n"),

COMMAND(identify,
	.summary = "find the length and colour order of a strip",
	.operands = "[DEVICE]",
	.options = "device all",
	.finds_strips = true,
	.text = "Light up to eight pixels dimly, ask what you see, and print the parameters. On\n"
		"a spidev device it needs root, finds up to 2048 LEDs, and offers to attach what\n"
		"it has found. A strip must be configured with more pixels than it can have.\n"
		"With a panel, groups, a mirror or a map, it finds only the colour order.\n",
	.examples = "sudo apa102ctl identify\n"),

COMMAND(attach,
	.summary = "make a strip of a spidev device, or change one",
	.operands = "PARAMETER...",
	.options = "device all once saved log",
	.finds_strips = true,
	.text = "Make a strip of a spidev device, or change a strip, now and for later boots.\n"
		"This needs root. A device, such as spidev0.1, may come before the parameters.\n"
		"Those that you name change, and the others stay; NAME= takes one back. Without\n"
		"any, it lists the strips and the spidev devices. Some of the parameters:\n"
		"  leds=N                 how many LEDs there are\n"
		"  max_ma=N               the most that they may draw, in mA, or as in 2A\n"
		"  order=ABC, speed=HZ    the colour order (bgr), and the clock (2MHz)\n"
		"  label=NAME             makes it /dev/apa102-NAME\n"
		"  width=N height=N       a panel; also serpentine, or map=FILE\n"
		"  feed=FIRST-LAST:MA     a limit for those LEDs alone; feed= takes all back\n"
		"  zone=LABEL:FIRST-LAST  one LED for those pixels; whole makes one for all\n"
		"  alone                  take the bus's other spidev devices away\n"
		"The section ATTACHING of 'man apa102ctl' lists them all.\n",
	.examples = "sudo apa102ctl attach leds=60 max_ma=500\n"
		    "sudo apa102ctl attach spidev1.0 leds=144,max_ma=2A,label=shelf\n"
		    "sudo apa102ctl attach -d shelf zone=left:0-71 zone=right:72-143\n"),

COMMAND(detach,
	.summary = "undo attach",
	.operands = "[DEVICE]",
	.options = "device all once anyway",
	.finds_strips = true,
	.text = "Darken the strip, forget it, and give its device back to spidev. A strip from\n"
		"the device tree returns to what the tree says. This needs root. --all means\n"
		"every strip that is attached.\n",
	.examples = "sudo apa102ctl detach\n"),

COMMAND(show,
	.summary = "draw the current frame in the terminal",
	.options = "device all watch color",
	.prints_escapes = true,
	.text = "Draw the picture with its layers, before brightness, gamma and the current\n"
		"limit, as a strip or a panel. Without colour, each pixel is printed in\n"
		"hexadecimal.\n",
	.examples = "apa102ctl show --watch\n"),

COMMAND(listen,
	.summary = "play DDP, as xLights, LedFx or WLED send it",
	.options = "device all bind port timeout start-channel rgbw wait layer",
	.finds_strips = true,
	.text = "Receive DDP and play it, until interrupted. With -d or --all, several strips\n"
		"lie end to end in one range of channels. On a layer, the timeout brings back\n"
		"what lies below.\n",
	.examples = "apa102ctl listen --bind 0.0.0.0\n"
		    "apa102ctl listen --bind 0.0.0.0 -d left -d right --timeout never\n"),
