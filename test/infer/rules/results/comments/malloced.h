// malloced
#pragma once

typedef struct A A;

/** @return the name (malloced) */ char *a_name(A *a);
