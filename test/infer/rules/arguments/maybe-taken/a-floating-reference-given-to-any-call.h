// A floating reference given to any call
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
typedef struct Value Value;
Value *value_ref(Value *v);
Value *value_ref_sink(Value *v);
void value_unref(Value *v);
Value *value_new(int n);
int a_call(A *a, Value *v);
int value_size(Value *v);
