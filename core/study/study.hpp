// A paper's experiments, run again, with our results beside its claims.
#pragma once

#include "core/base/progress.hpp"
#include "core/base/time.hpp"
#include "core/report/document.hpp"

#include <map>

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
    /// The main results by name, for scripts.
    std::map<std::string, double> figures;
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

struct ClecSettings {
    double chunkBytes = 4e6;
    double linkBitsPerSecond = 200e6;
    /// What each node meets on its way to and from other regions.
    Duration crossingDelay = 15ms;
    double crossingBitsPerSecond = 50e6;
};

/// Figures 4 to 6 of Wu et al., in real time. It takes about two minutes.
Result<Study> studyClec(const ClecSettings& settings, const Progress& progress = {});

struct AdaptiveSettings {
    std::size_t runs = 30;
    std::uint64_t seed = 1;
};

/// Table 2 and Figures 14 and 15 of DistressNet-NG.
Study studyAdaptive(const AdaptiveSettings& settings);

struct ArchiveSettings {
    std::size_t runs = 5;
    std::uint64_t seed = 1;
};

/// The 16 configurations of "Uploading and Replicating Internet of Things Data".
Result<Study> studyArchive(const ArchiveSettings& settings, const Progress& progress = {});

struct RelaySettings {
    std::uint64_t seed = 1;
};

/// The two mule experiments of DistressNet-NG and its sweep of link availability, on made-up time.
Result<Study> studyRelay(const RelaySettings& settings, const Progress& progress = {});

struct DedupSettings {
    std::size_t runs = 50;
    std::uint64_t seed = 1;
    std::vector<double> putMegabytes{1, 10, 100};
};

/// Table 5 and Figures 7 and 8 of the paper on secure deduplication, in real time.
Result<Study> studyDedup(const DedupSettings& settings, const Progress& progress = {});

struct StudySettings {
    CentipedeSettings centipede;
    ClecSettings clec;
    AdaptiveSettings adaptive;
    ArchiveSettings archive;
    RelaySettings relay;
    DedupSettings dedup;
};

/// "centipede", "clec", "adaptive", "relay", "archive" or "dedup".
Result<Study> studyNamed(std::string_view paper, const StudySettings& settings,
                         const Progress& progress = {});

report::Document writeUp(const Study& study);

} // namespace centipede::study
