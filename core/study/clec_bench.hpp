// The CLEC paper's twenty nodes in seven regions: production holders on loopback, behind emulated
// links, with one chunk each. Its methods wait, so they are called from outside any strand.
#pragma once

#include "core/study/study.hpp"

#include <set>

namespace centipede::study {

class ClecBench {
public:
    static constexpr std::array<std::size_t, 7> regionSizes{3, 2, 3, 2, 5, 3, 2};

    struct Fetching {
        double seconds = 0;
        /// In chunks: between any two nodes, and from one circle to another.
        double read = 0;
        double crossed = 0;
    };

    /// The nodes measure their circles, and are numbered as the locally repairable code `grouped`
    /// would have them, whatever `code` they then store.
    static Result<std::unique_ptr<ClecBench>> start(const ClecSettings& settings, Code code,
                                                    Code grouped, const Progress& progress);

    virtual ~ClecBench() = default;

    /// Of each shard's holder.
    [[nodiscard]] virtual const std::vector<std::string>& circles() const = 0;
    /// On all the disks, for each byte that was coded.
    [[nodiscard]] virtual double storage() const = 0;

    /// The holder of shard `reader` gets that chunk, while the holders of the `failed` ones are
    /// away. If it is among them, it stands for its own successor, which has an empty disk.
    virtual Result<Fetching> fetch(std::size_t reader, std::size_t shard,
                                   const std::set<std::size_t>& failed) = 0;
};

} // namespace centipede::study
