#include "../base/internal.h"
#include "qapi/qapi.h"

#include <time.h>

/* MinGW's usual C library has no timespec_get(). */
#ifdef __MINGW32__
#include <sys/time.h>
#endif

/* QMP sends -1 for a time that is not known. */
static QDict *timestamp(void)
{
    QDict *stamp = qdict_new();
#ifdef __MINGW32__
    struct timeval now;
    bool known = gettimeofday(&now, NULL) == 0;
    int64_t microseconds = known ? now.tv_usec : -1;
#else
    struct timespec now;
    bool known = timespec_get(&now, TIME_UTC) == TIME_UTC;
    int64_t microseconds = known ? now.tv_nsec / 1000 : -1;
#endif

    qdict_put_int(stamp, "seconds", known ? now.tv_sec : -1);
    qdict_put_int(stamp, "microseconds", microseconds);
    return stamp;
}

QDict *qmp_event_build_dict(const char *event_name)
{
    QDict *event = qdict_new();

    qdict_put_str(event, "event", event_name);
    qdict_put(event, "timestamp", timestamp());
    return event;
}
