// A list under a typedef of its own
#pragma once

typedef struct Host Host;
typedef Host *HostList;
void host_free(Host *h);
void host_list_free(HostList l);
HostList hosts_parse(const char *s);
Host *host_new(void);
