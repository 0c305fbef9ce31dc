// Measures a node's link by timing a probe to one peer after another. Owned by one strand.
#pragma once

#include "core/net/requester.hpp"

#include <map>

namespace centipede {

class LinkMeter {
public:
    using Peer = std::pair<Identity, Endpoint>;

    LinkMeter(Strand& strand, Transport& transport);

    /// The first is measured at once if nothing has been.
    void setPeers(std::vector<Peer> peers);

    /// The latest for each peer, by name.
    [[nodiscard]] const std::map<std::string, double>& rates() const { return rates_; }
    /// The best of those, since the slower ones may be the peers' own links.
    [[nodiscard]] std::optional<double> bitsPerSecond() const;

private:
    void measureNext();
    void probe(std::size_t bytes, std::function<void(Duration)> timed);
    void rest();

    Strand& strand_;
    Transport& transport_;
    std::vector<Peer> peers_;
    std::size_t turn_ = 0;
    std::map<std::string, double> rates_;
    std::unique_ptr<Requester> requester_;
    Timer timer_;
};

} // namespace centipede
