/* The fast form of match_lines. */
#pragma once
#include "kernels.h"

/* Uses no vectors, so every instruction set shares it. */
MatchLines match_lines_interleaved;
