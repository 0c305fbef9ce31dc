#include "core/coordinator/prober.hpp"

namespace centipede {

void Prober::review() {
    constexpr std::size_t atOnce = 256;
    for (std::size_t node = 0; node < roster_.nodes.size() && asking_.size() < atOnce; ++node) {
        const Enrolled& self = roster_.nodes[node];
        if (!self.record.address || !roster_.isOnline(node) || asking_.contains(node) ||
            (self.presence.reachable && roster_.strand.now() < next_[node])) {
            continue;
        }
        const Endpoint address = *self.record.address;
        auto& requester = asking_[node];
        requester = std::make_unique<Requester>(
            roster_.strand, transport_.dial(address, {Role::Node, self.id().text()}),
            [this, node, address](const Error&) { conclude(node, address, false); });
        proto::Frame frame;
        frame.mutable_probe();
        requester->ask(
            frame, [this, node, address](const proto::Frame&) { conclude(node, address, true); });
    }
}

void Prober::conclude(std::size_t node, const Endpoint& address, bool reached) {
    Enrolled& self = roster_.nodes[node];
    if (self.record.address == address) {
        self.presence.reachable = reached;
    }
    next_[node] =
        roster_.strand.now() +
        (reached ? roster_.policy.replaceAfter : std::min<Duration>(roster_.policy.settle(), 5s));
    asking_.erase(node);
}

} // namespace centipede
