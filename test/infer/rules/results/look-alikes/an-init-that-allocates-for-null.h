// An init that allocates for NULL
#pragma once

typedef struct A A;

A *a_init(A *a);
A *a_connect(A *a, int port);
void a_close(A *a);
