#include "galahad_modules.h"
#include "galahad_cfunctions.h"

#if defined(REAL_32) && defined(INTEGER_64)
#define VARIANT_SUFFIX "_s_64"
#elif defined(REAL_32)
#define VARIANT_SUFFIX "_s"
#elif defined(INTEGER_64)
#define VARIANT_SUFFIX "_64"
#else
#define VARIANT_SUFFIX ""
#endif
