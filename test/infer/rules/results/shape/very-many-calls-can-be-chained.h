// Very many calls can be chained
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_blur_o(A *a, int n);
A *a_blur_p(A *a, int n);
A *a_blur_q(A *a, int n);
A *a_blur_r(A *a, int n);
A *a_blur_s(A *a, int n);
A *a_blur_t(A *a, int n);
A *a_blur_u(A *a, int n);
A *a_blur_v(A *a, int n);
A *a_blur_w(A *a, int n);
A *a_blur_x(A *a, int n);
A *a_blur_y(A *a, int n);
A *a_blur_z(A *a, int n);
A * a_set_s(A *a, int n);
A * a_set_t(A *a, int n);
A * a_set_u(A *a, int n);
A * a_set_v(A *a, int n);
A * a_set_w(A *a, int n);
A * a_set_x(A *a, int n);
A * a_set_y(A *a, int n);
A * a_set_z(A *a, int n);
