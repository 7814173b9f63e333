typedef struct px_image px_image;
typedef struct px_layer px_layer;
px_image *px_image_new(void);
void px_image_free(px_image *image);
px_layer *px_layer_new(void);
void px_layer_free(px_layer *layer);
void px_free(void *memory);

/** The caller must free the result with px_free(). */
char *px_image_describe(const px_image *image);
px_layer *px_image_get_layer(px_image *image, int index);
