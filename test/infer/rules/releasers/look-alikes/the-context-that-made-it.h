// The context that made it
#pragma once

typedef struct A A;
typedef struct B B;

A *a_create_r(B *ctx);
A *a_create(void);
void a_destroy(A *a);
void a_destroy_r(B *ctx, A *a);
