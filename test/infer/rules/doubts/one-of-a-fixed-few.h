// One of a fixed few
#pragma once

typedef struct Method Method;
Method *method_new(void);
void method_free(Method *m);
Method *store_file(void);
Method *method_empty(void);
