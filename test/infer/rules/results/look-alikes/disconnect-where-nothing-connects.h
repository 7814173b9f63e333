// disconnect, where nothing connects
#pragma once

typedef struct Port Port;
Port *port_by_id(int id);
int port_disconnect(Port *p);
