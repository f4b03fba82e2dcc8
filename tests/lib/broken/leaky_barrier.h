#define ADAPTER_SUMMARY "broken: chooses one thread a round, but holds nobody back"
#define ADAPTER_TYPE char
#define ADAPTER_WAIT(barrier, self) ((void)(barrier), (self)->id == 0)
