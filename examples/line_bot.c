/* A bot in C, which plays the first legal move:
 *
 *     cc -O2 -o line_bot examples/line_bot.c
 *     plyground match othello cmd:./line_bot random
 */
#include <stdio.h>

/* Read up to the end of `wanted`. False if the input ends first. */
static int skip_past(const char *wanted) {
    const char *next = wanted;
    for (int letter; *next && (letter = getchar()) != EOF;)
        next = letter == *next ? next + 1 : wanted + (letter == *wanted);
    return !*next;
}

int main(void) {
    char move[256];
    while (skip_past("legal\":[\"") && scanf("%255[^\"]", move) == 1 && skip_past("\n")) {
        puts(move);
        fflush(stdout); /* or the move would wait in a buffer until the time is up */
    }
    return 0;
}
