// Malloc with libc's free
#pragma once

typedef struct B B;

#include <stdlib.h>
char *get(B *b) __attribute__((malloc(free, 1)));
