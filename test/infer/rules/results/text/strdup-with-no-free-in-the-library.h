// Strdup with no free in the library
#pragma once

char *lib_strdup(const char *s);
