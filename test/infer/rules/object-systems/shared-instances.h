// Shared instances
#pragma once
#include "shared-instances.other.h"

typedef struct A A;

typedef struct AClass AClass;
A *a_get_default(void);
A *a_get_local(void);
