// The benchmarks. Each measures Centipede and what it is compared with, in one run, and checks that
// the work was really done. docs/benchmarks.md gives their methods.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace centipede::test {

struct Row {
    std::string work;
    std::string ours;
    std::string beside;
    std::string target;
    /// Unset for a figure that has no target.
    std::optional<bool> met;
};

using Rows = std::vector<Row>;

Rows measureSealing();
Rows measureThroughput();
Rows measureDeaths();
Rows measureFootprint();
Rows measureDiskUse();
Rows measurePanning();
Rows measureCrowd();
Rows measureGrowth();
Rows measureCoordinator();
Rows measureFailover();
Rows measureSoak();

} // namespace centipede::test
