// Nothing clears a function that is given free
#pragma once

typedef struct { void *p; } S;
/** Supply malloc and free functions. */
void init_hooks(S *s);
