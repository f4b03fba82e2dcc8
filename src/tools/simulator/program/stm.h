/* As an adapter: software transactions. */
#include <plsync/stm.h>

#define SIM_STM
#define ADAPTER_TYPE pls_stm_t
