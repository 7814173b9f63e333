// A floating reference
#pragma once
#include "a-floating-reference.other.h"

typedef struct Knob { XInitiallyUnowned parent; } Knob;
Knob *knob_new(void);
