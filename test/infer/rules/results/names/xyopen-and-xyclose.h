// XYopen and XYclose
#pragma once

typedef struct Doc Doc;

Doc *XYopen(const char *s);
void XYclose(Doc *d);
