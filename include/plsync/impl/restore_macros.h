/* Undoes hide_macros.h. */
#pragma pop_macro("u8")
#pragma pop_macro("u32")
#pragma pop_macro("u64")
#pragma pop_macro("ptr")
