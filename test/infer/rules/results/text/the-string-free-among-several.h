// The string free among several
#pragma once

void x_free_data(void *p);
void x_free_string(void *p);
char *x_escape(const char *s);
