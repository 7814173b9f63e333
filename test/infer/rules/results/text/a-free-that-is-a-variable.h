// A free that is a variable
#pragma once

extern void (*libFree)(void *);
void libMemFree(void *p);
char *libStrdup(const char *s);
