// Of its type
#pragma once
#include "of-its-type.other.h"

Tree *lib_parse(const char *text);
