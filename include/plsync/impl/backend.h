/*
 * An install has arch/ inside plsync/. The source tree has it beside include/, where the same
 * relative name finds it by way of the -I option.
 */
#ifndef PLS_IMPL_BACKEND_H
#define PLS_IMPL_BACKEND_H

#if defined(__has_include)
#if !__has_include("../arch/pls_backend.h")
#error "plsync: include/plsync alone lacks the backends; copy share/plsync/vendor from an install"
#endif
#endif

#include <plsync/version.h>

#include "hide_macros.h"

#include "../arch/pls_backend.h"

#include "restore_macros.h"

#endif
