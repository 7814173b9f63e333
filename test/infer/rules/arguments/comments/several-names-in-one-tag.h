// A tag is about every parameter that it names. The last names only one.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** @param left,right Takes ownership. */
void a_pair0(A *a, B *left, B *right);

/** @param left, right Takes ownership. */
void a_pair1(A *a, B *left, B *right);

/** \param[in] left, right Takes ownership. */
void a_pair2(A *a, B *left, B *right);

/** @param left and right: Takes ownership. */
void a_pair3(A *a, B *left, B *right);

/** @param *left,*right Takes ownership. */
void a_pair4(A *a, B *left, B *right);

/** @param left/right Takes ownership. */
void a_pair5(A *a, B *left, B *right);

/** :param left, right: Takes ownership. */
void a_pair6(A *a, B *left, B *right);

/** @left, @right: (transfer full): the halves */
void a_pair7(A *a, B *left, B *right);

/** @param left, the first half. Takes ownership. */
void a_pair8(A *a, B *left, B *right);
