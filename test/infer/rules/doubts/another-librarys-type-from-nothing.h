// Another library's type, from nothing
#pragma once
#include "another-librarys-type-from-nothing.other.h"

Info *a_interface_info(void);
Info *a_info_from(const char *text);
