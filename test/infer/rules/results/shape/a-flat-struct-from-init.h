// A flat struct from init
#pragma once

typedef struct A A;

typedef struct { int code; } Codes;
void lib_free(void *p);
Codes *lib_init_extension(A *a);
