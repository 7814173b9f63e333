// Several pairs on one struct, with macros as initialisers
#pragma once

typedef struct { char *data; } S;

int packInit_(S *s, int size);
int packEnd(S *s);
int unpackInit_(S *s, int size);
int unpackEnd(S *s);
int packReset(S *s);
#define packInit(s) packInit_((s), (int)sizeof(S))
#define unpackInit(s) unpackInit_((s), (int)sizeof(S))
