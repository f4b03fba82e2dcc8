/*
 * The type-generic layer: from an object's type and a label to one function of the backend.
 *
 * The choice is made by the compiler's front end, so even at -O0 an operation compiles to the
 * instructions of its own order and no others. Each operation has a variant per type and order.
 * C picks among them with _Generic; C++ overloads them, with the order as a tag.
 */
#ifndef PLS_IMPL_DISPATCH_H
#define PLS_IMPL_DISPATCH_H

#include <plsync/impl/backend.h>
#include <plsync/label.h>

#define PLS_IMPL_BAD_LABEL "plsync: this label makes no sense for this operation"
#define PLS_IMPL_ORDER(kind, label) PLS_IMPL_OWN_ORDER(kind, PLS_IMPL_EFFECTIVE(label))

/* The types that an operation takes, as X(type, ...). */
#define PLS_IMPL_INTEGERS(X, ...) X(u32, __VA_ARGS__) X(u64, __VA_ARGS__)
#define PLS_IMPL_WORDS(X, ...) PLS_IMPL_INTEGERS(X, __VA_ARGS__) X(ptr, __VA_ARGS__)

#ifdef __cplusplus

extern "C++" {
template <int Order, bool Fits = true> struct pls_impl_order;
template <int Order> struct pls_impl_order<Order, true> {
};
template <int Order> struct pls_impl_order<Order, false> : pls_impl_order<Order> {
    static_assert(Order < 0, PLS_IMPL_BAD_LABEL);
};
}

#define PLS_IMPL_VARIANT(op, type, order, constant, ...) \
    pls_impl_do_##op(pls_impl_order<constant>, __VA_ARGS__)
#define PLS_IMPL_CALL_UNTYPED(op, kind, label, ...)                                             \
    pls_impl_do_##op(pls_impl_order<PLS_IMPL_ORDER(kind, label), PLS_IMPL_FITS(kind, label)>(), \
                     __VA_ARGS__)
#define PLS_IMPL_CALL(op, kind, types, label, object, ...) \
    PLS_IMPL_CALL_UNTYPED(op, kind, label, object, __VA_ARGS__)

#else

#define PLS_IMPL_VARIANT(op, type, order, constant, ...) \
    pls_impl_do_##op##_##type##_##order(__VA_ARGS__)

/* clang-format off */

/* `value`, if the label fits. GCC refuses the portable form at the start of a `for` loop. */
#ifdef __GNUC__
#define PLS_IMPL_CHECKED(fits, value) \
    __extension__({ _Static_assert(fits, PLS_IMPL_BAD_LABEL); value; })
#else
#define PLS_IMPL_CHECKED(fits, value) \
    ((void)sizeof(struct { _Static_assert(fits, PLS_IMPL_BAD_LABEL); char c; }), value)
#endif

/* A value whose type stands for the order, so that _Generic can select on it. */
#define PLS_IMPL_TAG(kind, label) (char (*)[PLS_IMPL_ORDER(kind, label)])0
#define PLS_IMPL_IF_ORDER(order, constant, name) , char (*)[constant]: name##_##order
#define PLS_IMPL_BY_ORDER(name, kind, tag) \
    _Generic(tag PLS_IMPL_ORDERS_##kind(PLS_IMPL_IF_ORDER, name))
#define PLS_IMPL_IF_TYPE(type, op, kind, label) \
    , pls_atomic_##type: PLS_IMPL_BY_ORDER(pls_impl_do_##op##_##type, kind, PLS_IMPL_TAG(kind, label))

#define PLS_IMPL_CALL_UNTYPED(op, kind, label, ...) \
    PLS_IMPL_BY_ORDER(pls_impl_do_##op##_none, kind, \
                      PLS_IMPL_CHECKED(PLS_IMPL_FITS(kind, label), PLS_IMPL_TAG(kind, label)))(__VA_ARGS__)
#define PLS_IMPL_CALL(op, kind, types, label, object, ...) \
    _Generic(PLS_IMPL_CHECKED(PLS_IMPL_FITS(kind, label), *(object)) \
             types(PLS_IMPL_IF_TYPE, op, kind, label))(object, __VA_ARGS__)

/* clang-format on */

#endif

#endif
