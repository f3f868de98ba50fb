#define RC_LANES 2
#include "lane_path.h"
