#include <barrier>
#include <new>

#define PEER_LIBRARY "C++ library"
#define PEER_OF "barrier"
#define ADAPTER_SUMMARY "std::barrier"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE std::barrier<>
#define ADAPTER_INIT(place, threads) new (place) std::barrier<>(threads)
#define ADAPTER_WAIT(barrier, self) ((barrier)->arrive_and_wait(), (self)->id == 0)
