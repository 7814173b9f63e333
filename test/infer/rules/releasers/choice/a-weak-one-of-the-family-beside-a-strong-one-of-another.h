// A weak one of the family beside a strong one of another
#pragma once

typedef void *Handle;
Handle lib_grid_alloc(void);
void lib_grid_free(Handle h);
Handle lib_model_init(void);
void lib_model_done(Handle h);
