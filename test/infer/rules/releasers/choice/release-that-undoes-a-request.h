// Release that undoes a request
#pragma once

typedef struct Pin Pin;
Pin *pin_of_board(int n);
int pin_request(Pin *p);
void pin_release(Pin *p);
