// Arrays and in-out text are no outputs
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
const char *x_label0(int code);
const char *x_label1(int code);
const char *x_label2(int code);
const char *x_label3(int code);
const char *x_label4(int code);
const char *x_label5(int code);
const char *x_label6(int code);
const char *x_label7(int code);
size_t a_escape(A *a, char **text);
int x_image_from_data(char **data, int *width);
void x_rows_copy(unsigned char **out_rows, int width);
