// SPDX-License-Identifier: GPL-2.0-only
/* The text of --help */

#include "common/fail.h"
#include "help.h"
#include "settings/values.h"
#include "text/color_names.h"

#define LINE_WIDTH	78
#define USAGE_WIDTH	24

static const struct page {
	const char *name;
	const char *operands;
	const char *summary;
	const char *text;
	const char *options;
	const char *examples;
} pages[] = {
	{
		"list", "", "list the strips",
		"List the strips and their sizes.\n",
		"      --json             print JSON\n",
		"  apa102ctl list --json\n",
	},
	{
		"info", "", "size, settings, current, counters and triggers",
		"Print a strip's size, settings, estimated current and counters, whether its\n"
		"supply is on, its zones, the LED triggers that own its pixels, and any other\n"
		"device on its SPI bus.\n",
		"      --json             print JSON\n",
		"  apa102ctl info --json | jq .current_ma\n",
	},
	{
		"check", "", "find why a strip is absent, dark or unprotected",
		"Look for every reason why a strip is absent, dark or unprotected, and print\n"
		"each with its cure. It changes nothing, and exits with 1 if it finds a\n"
		"problem. With sudo it can read the kernel's log; without, it tests your own\n"
		"rights. Include its output in a bug report.\n",
		"",
		"  sudo apa102ctl check\n",
	},
	{
		"fill", "COLOUR", "set the whole strip",
		"Set the whole strip, except for pixels that have an LED trigger.\n",
		"",
		"  apa102ctl fill orange\n"
		"  apa102ctl fill 2700K 30%\n",
	},
	{
		"off", "", "turn the whole strip dark",
		"Turn the whole strip dark, and end a running fade, effect or play.\n"
		"Pixels that have an LED trigger stay with the trigger.\n",
		"",
		"  apa102ctl -d desk -d shelf off\n",
	},
	{
		"on", "", "bring back what off has replaced",
		"Bring back the picture that 'off' or 'fade off' has replaced, whoever ran it.\n"
		"If there is none, show white. A strip that is on already stays as it is.\n",
		"",
		"  apa102ctl on\n",
	},
	{
		"toggle", "", "off if it is lit, and otherwise on",
		"Turn the strip off if it is lit, and otherwise on. Several strips stay in\n"
		"step: if any is lit, all go off. Pixels with an LED trigger do not count.\n",
		"",
		"  apa102ctl --all toggle\n",
	},
	{
		"set", "PIXELS COLOUR...", "set some pixels",
		"Set some pixels and leave the others. PIXELS count from 0: 5, 1-2, 0,4,8-11,\n"
		"5- (to the end), all, or the label of a zone. On a panel, X,Y:X,Y is the\n"
		"rectangle with those corners. More pairs of pixels and a colour may follow.\n",
		"",
		"  apa102ctl set 0,4,8-11 hsv:200,100,50\n"
		"  apa102ctl set all off 0 red 1 green\n",
	},
	{
		"fade", "COLOUR", "fade from what it shows now",
		"Fade each pixel from what it shows now, by default in 1 second. A later\n"
		"command takes its pixels from the fade.\n",
		"  -t, --time TIME        seconds, or with units: 2, 0.5, 250ms, 1m30s, 1h\n"
		"      --pixels PIXELS    only these: 5, 1-2, 0,4,8-11, 5- or a zone's label\n",
		"  apa102ctl fade off --time 10m\n"
		"  apa102ctl fade red --pixels 0-9\n",
	},
	{
		"bar", "PERCENT [COLOUR]", "a progress bar",
		"Light that share of the pixels, the last one in part, and darken the rest.\n"
		"PERCENT goes from 0 to 100, or is a share such as 3/8. The default is white.\n",
		"      --pixels PIXELS    only these: 5, 1-2, 0,4,8-11, 5- or a zone's label\n",
		"  apa102ctl bar 40 green\n"
		"  apa102ctl bar 3/8 --pixels 10-19\n",
	},
	{
		"effect", "NAME [COLOUR]", "breathe, blink, spin, scan, twinkle or fire",
		"Show an effect, by default until interrupted. Then the earlier picture comes\n"
		"back, except where a later command has drawn. The effects, each with the\n"
		"colour that it has unless you give one:\n"
		"  breathe  white   all pixels swell and fade\n"
		"  blink    white   all pixels go on and off\n"
		"  spin     white   a comet goes round\n"
		"  scan     red     a spot swings from end to end\n"
		"  twinkle  white   pixels flare up at random\n"
		"  fire     orange  flames rise from the first pixel, or the bottom row\n"
		"  rainbow          a moving hue wheel\n",
		"  -t, --time TIME        seconds, or with units: 2, 0.5, 250ms, 1m30s, 1h\n"
		"      --pixels PIXELS    only these: 5, 1-2, 0,4,8-11, 5- or a zone's label\n"
		"      --speed FACTOR     1 is usual, 2 twice as fast, and -1 backwards\n",
		"  apa102ctl effect spin blue --speed 2\n"
		"  apa102ctl effect blink red --time 3\n",
	},
	{
		"rainbow", "", "a moving hue wheel",
		"Show a moving hue wheel, by default until interrupted. Then the earlier\n"
		"picture comes back, except where a later command has drawn.\n",
		"  -t, --time TIME        seconds, or with units: 2, 0.5, 250ms, 1m30s, 1h\n"
		"      --pixels PIXELS    only these: 5, 1-2, 0,4,8-11, 5- or a zone's label\n"
		"      --speed FACTOR     1 is usual, 2 twice as fast, and -1 backwards\n",
		"  apa102ctl rainbow --time 30 --pixels 10-\n",
	},
	{
		"play", "[FILE]", "play a picture, video, .fseq show or raw frames",
		"Play FILE or standard input. Pictures and videos are fitted to the strip, and\n"
		"need ffmpeg unless they are PPM, PGM or PBM. The last frame stays, and no\n"
		"setting changes. Several strips lie end to end.\n",
		"      --loop             start again at the end, until interrupted\n"
		"      --fps N            show every frame, N a second (default: the file's own\n"
		"                         timing; frames that have none go as they come)\n"
		"      --start-channel N  the channel of a show for the first pixel (default 1)\n"
		"      --format FORMAT    the input is raw frames: rgb24, rgb48le or lbgr32\n",
		"  apa102ctl play cat.gif --loop\n"
		"  apa102ctl play show.fseq --start-channel 301\n"
		"  ./make-frames | apa102ctl -d left -d right play --fps 30\n",
	},
	{
		"trigger", "PIXELS [NAME]...", "let the kernel blink pixels, or show activity",
		"Give pixels, or a zone, one of the kernel's LED triggers. In full:\n"
		"  apa102ctl trigger PIXELS [NAME [COLOUR] [FILE=VALUE]...]\n"
		"Without NAME it lists the choices, and the NAME none removes a trigger. Root\n"
		"is needed only if the trigger's module is not loaded yet. A pixel that has the\n"
		"trigger already keeps what you do not name. Some triggers, and their files:\n"
		"  timer                  delay_on=MS delay_off=MS\n"
		"  heartbeat, activity    invert=1\n"
		"  netdev                 device_name=NAME link=1 rx=1 tx=1\n"
		"  pattern                pattern=BRIGHTNESS,MS,BRIGHTNESS,MS... repeat=N\n"
		"  oneshot                delay_on=MS delay_off=MS shot=1\n"
		"  transient              duration=MS activate=1\n",
		"",
		"  apa102ctl trigger 0 netdev green device_name=eth0 link=1\n"
		"  apa102ctl trigger 1-3 timer red 20% delay_on=100 delay_off=900\n"
		"  apa102ctl trigger all none\n",
	},
	{
		"brightness", "[VALUE]", "print or set the brightness",
		"Print the strip's brightness, or set it: 0 to 255, a percentage of 255, or a\n"
		"step such as +10% or 10%-.\n",
		"  -t, --time TIME        get there gradually: 2, 0.5, 250ms, 1m30s, 1h\n",
		"  apa102ctl brightness 50%\n"
		"  apa102ctl brightness 100% --time 10m\n"
		"  apa102ctl brightness 10%-\n",
	},
	{
		"config", "[NAME=VALUE]...", "print or change the settings",
		"Print the settings, or change those named. If one value is refused, nothing\n"
		"changes. The settings last until the next boot, unless you save them. A NAME\n"
		"alone prints that one value.\n",
		"",
		"  apa102ctl config gamma\n"
		"  apa102ctl config gamma=2.2 keep_lit=1\n"
		"  apa102ctl config gamma=2.2,2.0,1.8 power_off_ms=30s\n"
		"  apa102ctl config white_balance=255,200,160\n"
		"  apa102ctl config max_ma=1.5A gamma=default\n",
	},
	{
		"save", "", "keep the settings for the next boot",
		"Write the settings to /etc/apa102/NAME.conf, which needs root. udev restores\n"
		"them whenever the strip appears. A setting that you have not changed is saved\n"
		"as 'default', and follows the overlay. The file's comments stay, and so does\n"
		"a line 'fill = COLOUR', which you can add to light the strip at boot.\n",
		"      --picture          the picture too, in NAME.picture; to save it at each\n"
		"                         shutdown, enable the unit apa102-remember\n"
		"      --picture-only     the picture, and no setting\n"
		"      --file FILE        another file, or a folder for several strips;\n"
		"                         - is standard output\n",
		"  sudo apa102ctl save\n"
		"  sudo apa102ctl save --picture\n"
		"  apa102ctl save --file evening.conf\n",
	},
	{
		"restore", "", "go back to the saved settings",
		"Apply the settings of /etc/apa102/NAME.conf, and then show the saved picture,\n"
		"if there is one. If a line of the settings is bad, nothing changes.\n",
		"      --file FILE        another file or a folder; - is standard input\n"
		"      --log              as at boot: messages go to the kernel's log, and even\n"
		"                         a bad file gives its current limit\n",
		"  apa102ctl restore --file evening.conf\n",
	},
	{
		"identify", "[DEVICE]", "find the length and colour order of a strip",
		"Light a few pixels, ask what you see, and print the parameters. On a spidev\n"
		"device it needs root, and offers to attach what it has found. A strip must be\n"
		"configured with more pixels than it can have. With a panel, groups, a mirror\n"
		"or a map, it finds only the colour order.\n",
		"",
		"  sudo apa102ctl identify\n",
	},
	{
		"attach", "PARAMETER...", "make a strip of a spidev device, or change one",
		"Make a strip of a spidev device, or change a strip, now and for later boots.\n"
		"This needs root. A device, such as spidev0.1, may come before the parameters.\n"
		"Those that you name change, and the others stay; NAME= takes one back. Without\n"
		"any, it lists the strips and the spidev devices. Some of the parameters:\n"
		"  leds=N                 how many LEDs there are\n"
		"  max_ma=N               the most that they may draw, in mA, or as in 2A\n"
		"  order=ABC, speed=HZ    the colour order (bgr), and the clock (2MHz)\n"
		"  label=NAME             makes it /dev/apa102-NAME\n"
		"  width=N height=N       a panel; also serpentine, or map=FILE\n"
		"  zone=LABEL:FIRST-LAST  one LED for those pixels; whole makes one for all\n"
		"  alone                  take the bus's other spidev devices away\n"
		"'man apa102ctl' lists them all.\n",
		"      --once             do not remember it for the next boot\n"
		"      --saved            apply what is remembered\n"
		"      --log              with --saved, as udev runs it\n",
		"  sudo apa102ctl attach leds=60 max_ma=500\n"
		"  sudo apa102ctl attach spidev1.0 leds=144,max_ma=2A,label=shelf\n"
		"  sudo apa102ctl attach -d shelf zone=left:0-71 zone=right:72-143\n",
	},
	{
		"detach", "[DEVICE]", "undo attach",
		"Darken the strip, forget it, and give its device back to spidev. A strip from\n"
		"the device tree returns to what the tree says. This needs root.\n",
		"      --once             keep it for the next boot\n"
		"      --anyway           even if a program has it open\n",
		"  sudo apa102ctl detach\n",
	},
	{
		"show", "", "draw the current frame in the terminal",
		"Draw the current frame, before brightness, gamma and the current limit.\n",
		"  -w, --watch            keep drawing as the frame changes\n"
		"      --color WHEN       auto (default; honours NO_COLOR), always or never;\n"
		"                         also spelled --colour\n",
		"  apa102ctl show --watch\n",
	},
	{
		"listen", "", "play DDP, as xLights, LedFx or WLED send it",
		"Receive DDP and play it, until interrupted. With -d or --all, several strips\n"
		"lie end to end in one range of channels.\n",
		"      --bind ADDRESS     default 127.0.0.1; 0.0.0.0 lets anyone on the network\n"
		"                         in, for DDP has no authentication\n"
		"      --port PORT        default 4048\n"
		"      --timeout TIME     go dark this long after the last packet (default 5);\n"
		"                         0 or never suits Hyperion\n"
		"      --start-channel N  the sender's number for the first byte (default 1)\n"
		"      --rgbw             packets of type 0 or 1 have four channels a pixel\n"
		"      --wait             wait for the strip to appear\n",
		"  apa102ctl listen --bind 0.0.0.0\n"
		"  apa102ctl listen --bind 0.0.0.0 -d left -d right --timeout never\n",
	},
};

static void print_names(FILE *file, const struct color_name *entry)
{
	size_t column = 0;

	for (; entry->name; entry++) {
		if (column + 1 + strlen(entry->name) > LINE_WIDTH) {
			fputc('\n', file);
			column = 0;
		}
		column += fprintf(file, "%s%s", column ? " " : "  ", entry->name);
	}
	fputc('\n', file);
}

void help_print_colors(FILE *file)
{
	fputs("A colour is ff8800, '#f80', 0xff8800, 255,136,0 or 255 136 0 (each 0-255),\n"
	      "'rgb(255,136,0)', hsv:32,100,100 or 'hsv(32,100,100)' (hue 0-360, saturation\n"
	      "and value 0-100), a white from 1000K to 15000K, a name of CSS (see 'apa102ctl\n"
	      "help colours'), or one of:\n", file);
	print_names(file, led_names);
	fputs("A percentage after it dims it: red 50%\n", file);
}

void help_print_color_names(void)
{
	help_print_colors(stdout);
	puts("\nThe other names of CSS:");
	print_names(stdout, css_names);
}

void help_print_command(const char *name)
{
	const struct page *page = pages;
	enum setting s;

	while (strcmp(page->name, name))
		page++;

	printf("Usage: apa102ctl %s%s%s [OPTION...]\n%s\nOptions:\n%s", name,
	       *page->operands ? " " : "", page->operands, page->text, page->options);
	if (strcmp(name, "list") && strcmp(name, "check"))
		printf("  -d, --device NAME      the strip, if there are several; may be repeated\n"
		       "      --all              every strip%s\n",
		       strcmp(name, "detach") ? "" : " that is attached");
	puts("  -h, --help             print this help\n");

	if (strstr(page->operands, "COLOUR")) {
		help_print_colors(stdout);
		putchar('\n');
	}
	if (strstr(page->operands, "NAME=")) {
		puts("Settings:");
		for (s = 0; s < SETTINGS; s++)
			printf("  %-22s %s\n", setting_name(s), setting_rule(s));
		puts("Each also takes 'default', the value that the strip started with. max_ma\n"
		     "and order are other names for current_limit_ma and color_order.\n");
	}
	printf("Examples:\n%s", page->examples);
}

void help_print(void)
{
	const struct page *page;

	puts("Usage: apa102ctl [-d NAME] COMMAND [ARGUMENT...] [OPTION...]\n"
	     "Set up and drive APA102, SK9822 and HD108 LED strips.\n"
	     "\n"
	     "Commands:");
	for (page = pages; page < pages + ARRAY_SIZE(pages); page++)
		printf("  %s %-*s %s\n", page->name, USAGE_WIDTH - (int)strlen(page->name),
		       page->operands, page->summary);

	puts("\n"
	     "Options:\n"
	     "  -d, --device NAME         the strip; repeat it for several\n"
	     "      --all                 every strip\n"
	     "  -h, --help                print this help; after a command, its own\n"
	     "  -V, --version             print the version\n");
	help_print_colors(stdout);
	puts("\n"
	     "Examples:\n"
	     "  apa102ctl fill orange\n"
	     "  apa102ctl set 0,4,8-11 hsv:200,100,50\n"
	     "  apa102ctl -d desk fade off --time 10m\n"
	     "  apa102ctl config gamma=2.2 && sudo apa102ctl save\n"
	     "  apa102ctl listen --bind 0.0.0.0\n"
	     "\n"
	     "Exit status: 0 on success, 1 on failure, 2 for a wrong command line.");
}
