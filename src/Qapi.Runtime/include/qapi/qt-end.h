/* Gives Qt back what qt-begin.h has taken. */
#if defined(QAPI_QT) && defined(__cplusplus)
#undef QList
#undef QObject
#undef QString

#pragma pop_macro("emit")
#pragma pop_macro("forever")
#pragma pop_macro("foreach")
#pragma pop_macro("signals")
#pragma pop_macro("slots")

/* These are expanded in the program, where they would cast to Qt's types. */
#ifdef QTYPE_CAST_TO_QString
#undef QOBJECT
#undef QTYPE_CAST_TO_QList
#undef QTYPE_CAST_TO_QString
#define QOBJECT(value) ((void)sizeof((value)->base.references), (QapiObject *)(value))
#define QTYPE_CAST_TO_QapiList QTYPE_QLIST
#define QTYPE_CAST_TO_QapiString QTYPE_QSTRING
#endif
#endif
