// Frees text of its own character type only
#pragma once
#include "frees-text-of-its-own-character-type-only.other.h"

xchar *lib_escape(const char *s);
char *lib_quote(const char *s);
