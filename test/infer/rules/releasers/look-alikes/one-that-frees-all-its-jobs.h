// One that frees all its jobs
#pragma once

typedef struct A A;
typedef struct B B;

A *a_create(void);
void a_free(A *a);
A *job_clone_a(B *job);
void job_free_all(A *a);
