#include_next <time.h>

INSECURE(asctime);
INSECURE(ctime);
INSECURE(gmtime);
INSECURE(localtime);
NOT_STANDARD(tzset);
