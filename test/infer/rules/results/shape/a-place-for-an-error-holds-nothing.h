// A place for an error holds nothing
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
typedef struct Error Error;
void error_free(Error *e);
A *a_demarshal(const char *bytes, Error *error);
