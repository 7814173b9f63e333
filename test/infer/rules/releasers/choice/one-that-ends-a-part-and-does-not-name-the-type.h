// One that ends a part and does not name the type
#pragma once

typedef struct Image Image;
void destroy_image(Image *i);
void destroy_blob(Image *i);
Image *load_blob(const char *bytes);
