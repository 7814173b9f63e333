// Ownership and the façade go by one reading of what may be NULL, and of which way a parameter goes.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** @param b, name Optional. */
void a_look(A *a, const B *b, const char *name, int depth);

/** The second argument may be NULL. */
void a_label(A *a, const char *label, int depth);

/** @param[in] names The names. */
void a_check(A *a, char **names);

/** @param rest [IN/OUT] Where to go on. */
void a_scan(A *a, B **rest);

/** @param[in,out] x, y The point. */
void a_move(A *a, int *x, int *y, int steps);
