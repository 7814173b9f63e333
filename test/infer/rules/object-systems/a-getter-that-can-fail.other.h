typedef struct XObject { int count; } XObject;
typedef XObject XInitiallyUnowned;
typedef struct XError { char *message; } XError;
void *x_object_ref(void *object);
void x_object_unref(void *object);
void x_error_free(XError *error);
void x_free(void *memory);
static inline void x_autoptr_clear_XObject(XObject *p) { if (p) (x_object_unref)(p); }
