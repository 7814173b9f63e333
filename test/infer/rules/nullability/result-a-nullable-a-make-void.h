// whether NULL is an ordinary result: A *_Nullable a_make(void);
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *_Nullable a_make(void);
