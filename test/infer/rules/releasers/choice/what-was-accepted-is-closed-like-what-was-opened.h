// What was accepted is closed like what was opened
#pragma once

typedef struct A A;

A *a_alloc(void);
void a_free(A *a);
int a_open(A **out);
int a_close(A *a);
int a_accept(A *server, A **client);
