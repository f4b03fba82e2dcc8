/*
 * Hides a user's macros from the backends and from operations.h, which paste these words into
 * names. restore_macros.h undoes it. Neither has an include guard.
 */
#pragma push_macro("u8")
#pragma push_macro("u32")
#pragma push_macro("u64")
#pragma push_macro("ptr")
#undef u8
#undef u32
#undef u64
#undef ptr
