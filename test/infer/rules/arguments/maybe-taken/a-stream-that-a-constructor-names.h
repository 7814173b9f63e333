// A stream that a constructor names
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
typedef struct x_stream x_stream;
x_stream *x_stream_new(void);
void x_stream_free(x_stream *s);
A *a_open_from_stream(x_stream *s);
A *a_open_for(B *b);
A *a_encapsulate(B *b);
