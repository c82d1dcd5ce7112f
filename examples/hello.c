/*
 * The shortest program: its text stays after it has gone, until "lcdctl clear".
 *
 *     cc hello.c $(pkg-config --cflags --libs clcd) -o hello
 */
#include <stdio.h>

#include <clcd.h>

int main(void)
{
	struct clcd *lcd = clcd_open(NULL);

	if (!lcd) {
		perror("cannot reach clcdd");
		return 1;
	}

	const int result = clcd_show(lcd, NULL, "Hello\nfrom libclcd");

	if (result < 0)
		fprintf(stderr, "%s\n", clcd_error(lcd));
	clcd_close(lcd);
	return result < 0;
}
