// Capitals and handles
#pragma once

typedef struct Image_ *HIMAGE;
typedef struct Font_ *HFONT;
int ImgCreate(int w, int h, HIMAGE *phImage);
int ImgLoadFromFile(const char *path, HIMAGE *phImage);
int ImgDestroy(HIMAGE hImage);
HFONT ImgOpenFont(const char *name);
void ImgCloseFont(HFONT hFont);
int ImgDrawText(HIMAGE hImage, HFONT hFont, const char *text);
