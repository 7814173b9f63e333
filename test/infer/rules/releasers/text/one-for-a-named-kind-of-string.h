// One for a named kind of string
#pragma once

typedef struct A A;

typedef char xInbox;
void xInbox_Destroy(xInbox *inbox);
xInbox *xInbox_Create(void); /** The caller must free it. */ char *x_address(A *a);
