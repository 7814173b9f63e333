// One struct under many names
#pragma once

typedef struct A A;

typedef A X;
typedef A Y;
typedef A Z;
A *a_new(void);
X *x_new(void);
void x_free(X *x);
void y_free(Y *y);
void z_free(Z *z);
