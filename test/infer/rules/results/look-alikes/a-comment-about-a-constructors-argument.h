// A comment about a constructor's argument
#pragma once

typedef struct A A;

void a_free(A *a);
/** The copy is managed by the object. */
A *a_new(const char *s);
