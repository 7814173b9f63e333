typedef struct Value Value;
Value *value_ref(Value *v);
Value *value_ref_sink(Value *v);
void value_unref(Value *v);
