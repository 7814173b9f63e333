// User data
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);

/** The caller must free it. */
void *a_get_user_data(A *a);
