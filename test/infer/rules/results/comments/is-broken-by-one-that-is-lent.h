// Is broken by one that is lent
#pragma once
#include <stddef.h>

typedef struct A A;

void x_free(void *p);
void *x_malloc(size_t size);
const char *a_label0(A *a);
const char *a_label1(A *a);
const char *a_label2(A *a);
const char *a_label3(A *a);/** The caller must free it. */ char *a_title(A *a);
/** The caller must free it. */ char *a_author(A *a);
/** It must not be freed. */ char *a_path(A *a);

char *a_subject(A *a);
