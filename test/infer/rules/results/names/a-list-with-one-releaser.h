// A list with one releaser
#pragma once

typedef struct A A;
typedef struct B B;

B **a_analyze(A *a);
void x_free_analysis(B **list);
