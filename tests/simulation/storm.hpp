// One seed's worth of faults on a simulated live site, and the checks that follow each of them.
#pragma once

#include "tests/support/live_simulation.hpp"

namespace centipede::test {

class Storm {
public:
    /// With `syncsIgnored`, the disks say that they have synced and have not.
    explicit Storm(std::uint64_t seed, bool syncsIgnored = false);

    /// The error tells what was done up to the failure.
    Status run();

    /// How often each kind of fault was dealt.
    std::map<std::string, std::size_t> dealt;

private:
    Status round();
    /// These may cost a holder its shards, so no more than n - k are dealt between healings.
    void harm(std::size_t device);
    /// These cost nothing that was acknowledged, however many there are.
    void disturb();
    void lie(const Identity& sender, std::string& bytes);
    void flipBits(std::size_t device);
    void restart(std::size_t device);
    void relent();
    void pass(Duration length);
    Status checkNothingIsLost();
    void note(const std::string& kind, std::size_t device);

    SeededRandom random_;
    LiveSimulation site_;
    std::set<std::string> liars_;
    std::set<std::size_t> dead_;
    /// Indexes of the camera's packets: the first since it started, and the end of those sealed.
    std::size_t first_ = 0;
    std::size_t sealed_ = 0;
    std::uint64_t sealedParts_ = 0;
    std::set<std::size_t> acknowledged_;
    std::string story_;
};

} // namespace centipede::test
