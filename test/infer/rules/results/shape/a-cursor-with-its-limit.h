// A cursor with its limit
#pragma once

void lib_free(void *p);
void lib_convert(char **target, const char *target_limit);
