// A cast to a Release
#pragma once

typedef struct Release Release;
static inline Release *X_RELEASE(void *p) { return p; } char *x_strdup(const char *s);
