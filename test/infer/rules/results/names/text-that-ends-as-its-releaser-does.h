// Text that ends as its releaser does
#pragma once

typedef struct A A;

const char *a_label0(A *a);
const char *a_label1(A *a);
const char *a_label2(A *a);
const char *a_label3(A *a);
char *a_get_html_text(A *a);
char *a_get_box_text(A *a);
char *a_get_tsv_text(A *a);
char *a_get_alto_text(A *a);
char *a_get_plain_text(A *a);
char *a_get_word_text(A *a);
char *a_get_path(A *a);
void x_delete_text(const char *text);
