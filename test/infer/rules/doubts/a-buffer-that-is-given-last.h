// A buffer that is given last
#pragma once

short *x_to_wide(const char *text, short *wide);
short *x_wide_of(const char *text);
void x_wide_free(short *wide);
