// A comment may name a releaser by any ending verb, in any casing. The last two give no such duty.
#pragma once

typedef struct Doc Doc;

typedef struct Widget Widget;
Widget *widget_new(void);
void widget_del(Widget *it);
/** It must be passed to widget_del(). */
Widget *doc_get_widget(Doc *doc);

typedef struct Gadget Gadget;
Gadget *gadget_new(void);
void GadgetDel(Gadget *it);
/** The result has to be given to GadgetDel. */
Gadget *doc_get_gadget(Doc *doc);

typedef struct Gizmo Gizmo;
Gizmo *gizmo_new(void);
void del_gizmo(Gizmo *it);
/** Call del_gizmo() when done. */
Gizmo *doc_get_gizmo(Doc *doc);

typedef struct Sprocket Sprocket;
Sprocket *sprocket_new(void);
void sprocket_fini(Sprocket *it);
/** It should be passed to sprocket_fini() after use. */
Sprocket *doc_get_sprocket(Doc *doc);

typedef struct Lever Lever;
Lever *lever_new(void);
void lever_term(Lever *it);
/** Release it with lever_term(). */
Lever *doc_get_lever(Doc *doc);

typedef struct Pulley Pulley;
Pulley *pulley_new(void);
void pulley_finish(Pulley *it);
/** pulley_finish() must be called on it. */
Pulley *doc_get_pulley(Doc *doc);

typedef struct Crank Crank;
Crank *crank_new(void);
void crank_put(Crank *it);
/** Remember to call crank_put(). */
Crank *doc_get_crank(Doc *doc);

/** It must be passed to widget_delay() or to widget_model(). */
Widget *doc_get_other(Doc *doc);
/** It must not be passed to widget_del(). */
Widget *doc_load_widget(Doc *doc);
