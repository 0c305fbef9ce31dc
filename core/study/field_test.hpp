// The Centipede paper's Figures 6 and 7: attacks on the middle of its 15 cameras in Changsha.
#pragma once

#include "core/study/study.hpp"

namespace centipede::study {

Status addFieldTest(Study& study, std::uint64_t seed, const Progress& progress);

} // namespace centipede::study
