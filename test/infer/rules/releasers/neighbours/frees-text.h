// Frees text
#pragma once

extern void (*lib_free)(void *p);
int lib_level(void);
char *lib_escape(const char *s);
