// Start and stop
#pragma once

typedef struct A A;

A *a_start(int port);
void a_stop(A *a);
