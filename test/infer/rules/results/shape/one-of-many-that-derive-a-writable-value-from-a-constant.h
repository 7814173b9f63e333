// One of many that derive a writable value from a constant one
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_blur_s(const A *a, int n);
A *a_blur_t(const A *a, int n);
A *a_blur_u(const A *a, int n);
A *a_blur_v(const A *a, int n);
A *a_blur_w(const A *a, int n);
A *a_blur_x(const A *a, int n);
A *a_blur_y(const A *a, int n);
A *a_blur_z(const A *a, int n);
A *a_add_noise(const A *a, int n);
A *a_get_part(const A *a, int n);
