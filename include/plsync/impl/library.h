/* Marks what libplsync exports. Everything else in it is hidden. */
#ifndef PLS_IMPL_LIBRARY_H
#define PLS_IMPL_LIBRARY_H

#include <plsync/impl/backend.h>

/* MinGW's linker imports from a DLL by itself, so users need not say which library they link. */
#if defined(_WIN32) && defined(PLS_IMPL_BUILDING_DLL)
#define PLS_IMPL_API PLS_IMPL_EXTERN __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32) && !defined(PLS_IMPL_BUILDING_ARCHIVE)
#define PLS_IMPL_API PLS_IMPL_EXTERN __attribute__((__visibility__("default")))
#else
#define PLS_IMPL_API PLS_IMPL_EXTERN
#endif

#endif
