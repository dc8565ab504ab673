/*
 * With QAPI_QT, this stands before the declarations of every header, and qt-end.h after them.
 * Between the two, Qt's names for types mean ours, and its keywords are plain words.
 */
#if defined(QAPI_QT) && defined(__cplusplus)
#pragma push_macro("emit")
#pragma push_macro("forever")
#pragma push_macro("foreach")
#pragma push_macro("signals")
#pragma push_macro("slots")
#undef emit
#undef forever
#undef foreach
#undef signals
#undef slots

#define QList QapiList
#define QObject QapiObject
#define QString QapiString
#endif
