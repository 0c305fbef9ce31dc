// The Centipede paper's Figure 8: one and two attacks on 100 cameras placed at random.
#pragma once

#include "core/study/study.hpp"

namespace centipede::study {

Status addSimulation(Study& study, const CentipedeSettings& settings, const Progress& progress);

} // namespace centipede::study
