// A paper's experiments, run again, with our results beside its claims.
#pragma once

#include "core/base/progress.hpp"
#include "core/report/document.hpp"

namespace centipede::study {

struct Claim {
    /// Where in the paper, such as "Figure 6".
    std::string source;
    std::string paper;
    std::string ours;
    bool holds = false;
};

struct Study {
    std::string title;
    std::vector<std::string> assumptions;
    std::vector<Claim> claims;
    /// The curves and demonstrations, under their headings.
    std::vector<report::Block> evidence;
};

struct CentipedeSettings {
    /// Random deployments for Figure 8.
    std::size_t runs = 10;
    /// For Figure 8. The default is as roomy as the paper's field schedule: 1.4 N.
    std::size_t slots = 17;
    std::uint64_t seed = 1;
};

/// Figures 6 to 8 of Yu et al., and that paper's matrix cipher.
Result<Study> studyCentipede(const CentipedeSettings& settings, const Progress& progress = {});

report::Document writeUp(const Study& study);

} // namespace centipede::study
