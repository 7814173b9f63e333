// destroy, for one that was connected
#pragma once

typedef struct A A;

A *a_create(void);
void a_destroy(A *a);
A *a_connect(const char *name);
void a_disconnect(A *a);
