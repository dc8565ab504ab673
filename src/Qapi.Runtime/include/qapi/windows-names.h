/* How a generated header speaks up when Windows has a macro with one of its names. */
#ifndef q_windows_names_h
#define q_windows_names_h

#define q_pragma(text) _Pragma(#text)
#define q_quote(text) #text
#define q_here(line) __FILE__ "(" q_quote(line) ")"

#define q_two_meanings(name) \
#name " is the schema's constant here, not Windows' macro. Write q_schema_" #name \
          " for the first, or #pragma pop_macro for the second."

/*
 * q_ambiguous() is the constant, and a message that no compiler option turns into an error.
 * q_too_late() is an error, for the middle of one of Windows' declarations.
 */
#if defined(__clang__)
#define q_message(text) q_pragma(message(text))
#define q_ambiguous(name) q_message(q_two_meanings(name)) name
#define q_too_late(text) q_pragma(GCC error text)

#elif defined(__GNUC__) && defined(__cplusplus)
/* G++ takes no message in an expression, but it heeds these pragmas where it instantiates. */
extern "C++" {
template <typename Enum>
__attribute__((
    __deprecated__("this is the schema's constant, not Windows' macro. Put q_schema_ "
                   "before it for the first, or use #pragma pop_macro for the second."))) char
    q_has_two_meanings(Enum);

#pragma GCC diagnostic push
#pragma GCC diagnostic warning "-Wdeprecated-declarations"
template <typename Enum, Enum constant, int line> struct q_use {
    enum { size = sizeof(q_has_two_meanings(constant)) };
};
#pragma GCC diagnostic pop
}
#define q_ambiguous(name) (q_use<decltype(name), name, __LINE__>::size != 0 ? name : name)
#define q_too_late(text) q_pragma(GCC error text)

#elif defined(__GNUC__)
/* GCC takes no message in an expression either, but does among the fields of a struct. */
#define q_message(text) q_pragma(message(text))
#define q_ambiguous(name) \
    __builtin_choose_expr(sizeof(struct { q_message(q_two_meanings(name)) char q_field; }), name, 0)
#define q_too_late(text) q_pragma(GCC error text)

#else
#define q_ambiguous(name) \
    __pragma(message(q_here(__LINE__) ": warning: " q_two_meanings(name))) name
#define q_too_late(text) __pragma(message(q_here(__LINE__) ": error: " text)) text
#endif

/* Marks a type that is only there to explain the error that follows its use. */
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#define q_explain(text) __attribute__((__unavailable__(text)))
#elif defined(__GNUC__)
#define q_explain(text) __attribute__((__deprecated__(text)))
#else
#define q_explain(text) __declspec(deprecated(text))
#endif

#endif
