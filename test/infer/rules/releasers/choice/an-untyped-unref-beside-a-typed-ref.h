// An untyped unref beside a typed ref
#pragma once

typedef struct Value Value;
Value *value_new(void);
Value *value_ref(Value *v);
void value_unref(void *v);
