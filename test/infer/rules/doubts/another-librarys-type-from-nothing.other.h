typedef struct Info Info;
void y_info_unref(Info *info);
