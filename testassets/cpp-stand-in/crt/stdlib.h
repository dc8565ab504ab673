#include_next <stdlib.h>

INSECURE(getenv);
INSECURE(mbstowcs);
INSECURE(wcstombs);
INSECURE(wctomb);
NOT_STANDARD(putenv);
