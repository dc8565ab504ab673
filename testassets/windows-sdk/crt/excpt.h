/* Stands in for MSVC's header. */
#pragma once

typedef enum { ExceptionContinueExecution } EXCEPTION_DISPOSITION;
