// Commit on a connection does not
#pragma once

typedef struct A A;

A *a_open(void);
int a_commit(A *a);
int a_rollback(A *a);
int a_close(A *a);
