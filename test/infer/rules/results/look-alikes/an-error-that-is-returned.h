// An error that is returned
#pragma once

typedef struct A A;

typedef struct Error Error;
Error *error_new(void);
void error_free(Error *e);
Error *a_flush(A *a);
Error *a_get_error(A *a);
