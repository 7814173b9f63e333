// Stop beside free
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void a_stop(A *a);
void a_quit(A *a);
