// Takes a stress test's data through the node's link and disk. It goes to a small file of its own,
// so it can push out no footage. Owned by one strand.
#pragma once

#include "core/net/strand.hpp"
#include "core/node/assignment.hpp"
#include "core/store/disk.hpp"

namespace centipede {

class TestBench {
public:
    static constexpr std::size_t mostBytesKept = 8 * mebibyte;

    TestBench(Strand& strand, Disk& disk);

    /// `onSynced` follows, unless the sender has no permit for this much.
    Status take(const std::optional<TestPermit>& permit, const PublicKey& sender, ByteView data,
                Task onSynced);

private:
    void clear();

    Strand& strand_;
    Disk& disk_;
    std::shared_ptr<File> file_;
    std::size_t kept_ = 0;
    /// What the sender may still send at once, as of `creditedAt_`.
    double credit_ = 0;
    std::optional<SteadyTime> creditedAt_;
    Timer idle_;
    Lifetime lifetime_;
};

} // namespace centipede
