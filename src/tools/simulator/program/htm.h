/* As an adapter: hardware transactions, which elide a TTAS lock (Rajwar and Goodman, 2001). */
#include <plsync/ttas.h>

#define SIM_HTM
#define ADAPTER_TYPE pls_ttas_t
