// Computed text where kept text is const
#pragma once

typedef struct A A;

const char *lib_name_s(A *a);
const char *lib_name_t(A *a);
const char *lib_name_u(A *a);
const char *lib_name_v(A *a);
const char *lib_name_w(A *a);
const char *lib_name_x(A *a);
const char *lib_name_y(A *a);
const char *lib_name_z(A *a);
char *lib_escape(const char *s);
int lib_run(A *a, char **error_message);
char *lib_split(char **rest, int c);
