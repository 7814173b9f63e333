// Is no releaser
#pragma once

typedef struct A A;

A *FreeShape_Load(const char *path);
A *FreeShape_Clone(A *a);
void FreeShape_Unload(A *a);
int FreeShape_GetWidth(A *a);
int FreeShape_GetHeight(A *a);
int FreeShape_SetName(A *a);
int FreeShape_Flip(A *a);
int FreeShape_FindEdge(A *a);
int FreeShape_Invert(A *a);
