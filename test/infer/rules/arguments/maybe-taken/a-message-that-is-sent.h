// A message that is sent
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
typedef struct x_msg x_msg;
x_msg *x_msg_new(void);
void x_msg_free(x_msg *m);
int a_send(A *a, x_msg *m);
int a_post(A *a, const x_msg *m);
int a_send_b(A *a, B *b);
