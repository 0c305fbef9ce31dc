// A stopped emulated site on which every camera has recorded one video.
#pragma once

#include "core/emulation/emulated_site.hpp"
#include "core/reader/retrieval.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

struct RecordedSite {
    RecordedSite(const Path& video, std::size_t cameras, Code code);

    [[nodiscard]] Path store(std::size_t camera) const {
        return folder.store(config.fleet, camera);
    }
    [[nodiscard]] const std::vector<std::size_t>& holders() const {
        return plan.schedule[0].holders;
    }

    /// Starts the nodes that are left, and reads camera 0 into `output`.
    [[nodiscard]] Retrieval retrieve(TimeRange range = {}) const;

    Scratch scratch;
    SiteFolder folder{scratch / "site"};
    Path output = scratch / "out.mp4";
    SiteConfig config;
    Plan plan;
};

/// Every ordinary file under the folder.
std::vector<Path> filesUnder(const Path& folder);

} // namespace centipede::test
