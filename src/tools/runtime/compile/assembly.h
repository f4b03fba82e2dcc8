/* Rewriting the compiler's output, so that no instruction acts behind the hooks' back. */
#ifndef RUNTIME_COMPILE_ASSEMBLY_H
#define RUNTIME_COMPILE_ASSEMBLY_H

/* An unsupported instruction becomes a call to a missing function, whose name starts so. */
#define MODEL_REFUSED_PREFIX "model_refused_"

/* Rewrites the file in place. Returns NULL, or why it cannot, to be freed. */
char *model_rewrite_assembly(const char *path);

/* The message that such a name stands for. The caller frees it. */
char *model_refusal_of(const char *name);

#endif
