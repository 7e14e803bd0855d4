// SPDX-License-Identifier: GPL-2.0-only
/* Asking a question. The answer may also come from a pipe. */

#include <signal.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "prompt.h"

static struct termios usual;

bool prompt_ask(const char *question, char answer[PROMPT_ANSWER_SIZE], struct error *error)
{
	struct termios terminal;
	size_t length;
	bool answered;

	printf("%s: ", question);
	fflush(stdout);
	answered = fgets(answer, PROMPT_ANSWER_SIZE, stdin);
	if (!answered || tcgetattr(STDIN_FILENO, &terminal) || !(terminal.c_lflag & ECHO))
		putchar('\n');
	if (!answered)
		return error_set(error, EIO, "the input has ended without an answer");

	length = strcspn(answer, "\r\n");
	if (length == PROMPT_ANSWER_SIZE - 1)
		return error_set(error, ERROR_USAGE, "the answer is too long");
	answer[length] = '\0';
	return true;
}

static void restore_and_die(int number)
{
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &usual);
	signal(number, SIG_DFL);
	raise(number);
}

bool prompt_ask_secret(const char *question, char answer[PROMPT_ANSWER_SIZE], struct error *error)
{
	static const int signals[] = { SIGINT, SIGQUIT, SIGTERM, SIGTSTP };
	sighandler_t before[ARRAY_SIZE(signals)];
	struct termios silent;
	size_t i;
	bool ok;

	if (tcgetattr(STDIN_FILENO, &usual))
		return prompt_ask(question, answer, error);

	/* After Ctrl-Z and fg, the shell would have switched the echo on again. */
	for (i = 0; i < ARRAY_SIZE(signals); i++)
		before[i] = signal(signals[i], signals[i] == SIGTSTP ? SIG_IGN : restore_and_die);
	silent = usual;
	silent.c_lflag &= ~(ECHO | ECHONL);
	tcsetattr(STDIN_FILENO, TCSANOW, &silent);

	ok = prompt_ask(question, answer, error);

	tcsetattr(STDIN_FILENO, TCSANOW, &usual);
	for (i = 0; i < ARRAY_SIZE(signals); i++)
		signal(signals[i], before[i]);
	return ok;
}
