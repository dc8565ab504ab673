#pragma once

#include "qapi/qapi-builtin-types.h"
