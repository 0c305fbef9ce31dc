// A reader's connection to one holder. Owned by the reader's strand.
#pragma once

#include "core/net/requester.hpp"
#include "core/reader/footage.hpp"

namespace centipede {

struct HolderFeed {
    HolderReport report;
    std::unique_ptr<Requester> requester;
    /// It has listed all its runs.
    bool surveyed = false;
    /// It has whole parts, far away, and is asked only for those that the holders cannot give.
    bool archive = false;
    /// How much to ask for at once. It grows while answers come quickly, so a slow link never
    /// overruns the time limit and a fast one is kept busy.
    std::size_t batchBytes = 64 * kibibyte;

    [[nodiscard]] bool isAlive() const { return requester != nullptr; }

    void giveUp(std::string why) {
        report.problem = why.empty() ? "it refused, and gave no reason" : std::move(why);
        requester.reset();
    }
};

} // namespace centipede
