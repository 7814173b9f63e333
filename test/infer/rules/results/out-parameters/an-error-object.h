// An error object
#pragma once

typedef struct A A;

typedef struct XError XError;
void x_error_free(XError *e);
int run(A *a, XError **error);
