// What unref returns
#pragma once

typedef struct A A;

A *a_new(void);
A *a_ref(A *a);
/** The caller must free each reference. */
A *a_unref(A *a);
