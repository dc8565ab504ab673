#include_next <stdio.h>

INSECURE(fopen);
INSECURE(freopen);
INSECURE(fscanf);
INSECURE(scanf);
INSECURE(setbuf);
INSECURE(sprintf);
INSECURE(sscanf);
INSECURE(tmpfile);
INSECURE(tmpnam);
INSECURE(vsprintf);
NOT_STANDARD(fdopen);
NOT_STANDARD(fileno);
