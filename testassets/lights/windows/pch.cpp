// Compiling this file makes the precompiled header.
#include "pch.h"
