// A network in memory, on one strand. Frames take a millisecond, and can be tampered with.
#pragma once

#include "core/net/strand.hpp"
#include "core/net/transport.hpp"

#include <map>

namespace centipede {

class FakeNetwork {
public:
    explicit FakeNetwork(Strand& strand) : strand_(strand) {}

    std::unique_ptr<Transport> join(const Certificate& certificate);

    /// Sees each frame as it is sent, and may change it.
    std::function<void(const Identity& sender, std::string& frame)> tamper;

private:
    class End;
    class Door;
    class Member;

    Strand& strand_;
    std::map<Endpoint, Door*> doors_;
    std::uint16_t lastPort_ = 1000;
};

} // namespace centipede
