// The comment on an end
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

B *a_get_b(A *a);
B *doc_get_b(Doc *d); /** Release resources allocated by doc_get_b. */ int b_end(B *b);
