/* From an address to the C expression that names it: see model_name(). */
#ifndef RUNTIME_DEBUGINFO_NAMES_H
#define RUNTIME_DEBUGINFO_NAMES_H

/* Drops what model_name() has learnt about this subject. */
void model_names_forget(void);

#endif
