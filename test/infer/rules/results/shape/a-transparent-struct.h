// A transparent struct
#pragma once

struct p { int x; };
struct p *p_new(void);
void p_free(struct p *p);
