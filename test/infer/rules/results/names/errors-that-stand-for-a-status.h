// Errors that stand for a status
#pragma once

typedef struct A A;

typedef struct x_error x_error;
void x_error_clear(x_error *e);
x_error *x_error_create(int code, x_error *child);
x_error *a_get_part0(A *a, int *out);
x_error *a_get_part1(A *a, int *out);
x_error *a_get_part2(A *a, int *out);
x_error *a_get_part3(A *a, int *out);
x_error *a_get_part4(A *a, int *out);
x_error *a_get_part5(A *a, int *out);
x_error *a_get_part6(A *a, int *out);
x_error *a_get_part7(A *a, int *out);
x_error *a_get_part8(A *a, int *out);
x_error *a_get_part9(A *a, int *out);
x_error *a_get_part10(A *a, int *out);
x_error *a_get_part11(A *a, int *out);
