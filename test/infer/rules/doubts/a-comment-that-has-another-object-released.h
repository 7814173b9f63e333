// A comment that has another object released
#pragma once

typedef struct Chip Chip;
typedef struct Pin Pin;
void chip_close(Chip *c);
void pin_free(Pin *p);
Pin *pin_new(void);
/** The caller must close the chip owning this pin. */ Pin *pin_find(const char *name);
/** The caller must free the pin when done. */ Pin *pin_get(const char *name);
