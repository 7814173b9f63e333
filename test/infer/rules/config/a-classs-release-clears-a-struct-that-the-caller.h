// A class's release clears a struct that the caller allocates
// options: {"classes": {"S": {"release": "s_wipe"}}}
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
void a_zap(A *a);
B *b_new(void);
void b_free(B *b);
A *b_get_a(B *b);
A *b_get_other(B *b);
char *a_name(A *a);
void a_add(A *a, B *b);
int a_count(A *a);
int a_fill(A **items, int count);
void a_free_with(A *a, Doc *doc);
static inline void a_drop(A *a) { a_zap(a); }
typedef struct { char *p; } S;
void s_init(S *s);
void s_wipe(S *s);
