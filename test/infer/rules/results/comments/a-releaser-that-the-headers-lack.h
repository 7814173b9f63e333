// A releaser that the headers lack
#pragma once

typedef struct A A;

/** Free it with other_free(). */
char *name(A *a);
