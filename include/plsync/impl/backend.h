/* Finds arch/, which is installed inside plsync/ and is a top-level folder of the source tree. */
#ifndef PLS_IMPL_BACKEND_H
#define PLS_IMPL_BACKEND_H

#if defined(__has_include)
#if __has_include("../../../arch/pls_backend.h")
#define PLS_IMPL_IN_SOURCE_TREE 1
#endif
#endif

#include "hide_macros.h"
#ifdef PLS_IMPL_IN_SOURCE_TREE
#include "../../../arch/pls_backend.h"
#else
#include "../arch/pls_backend.h"
#endif
#include "restore_macros.h"

#endif
