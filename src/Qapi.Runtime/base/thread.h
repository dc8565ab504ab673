#ifndef QAPI_RUNTIME_THREAD_H
#define QAPI_RUNTIME_THREAD_H

#ifdef _MSC_VER
#define q_thread_local __declspec(thread)
#else
#define q_thread_local _Thread_local
#endif

#endif
