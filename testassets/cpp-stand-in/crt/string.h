#include_next <string.h>

INSECURE(strcat);
INSECURE(strcpy);
INSECURE(strerror);
INSECURE(strncat);
INSECURE(strncpy);
INSECURE(strtok);
NOT_STANDARD(strdup);
