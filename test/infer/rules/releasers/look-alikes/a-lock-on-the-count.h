// A lock on the count
#pragma once

typedef struct A A;

A *a_new(void);
void a_destroy(A *a); /** Acquire the reference count lock */ void a_lock_ref_count(A *a);
/** Release the reference count lock */ void a_unlock_ref_count(A *a);
