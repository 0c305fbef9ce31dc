#include "core/coordinator/prober.hpp"

namespace centipede {

void Prober::review() {
    constexpr std::size_t atOnce = 256;
    untried_.clear();
    for (std::size_t node = 0; node < roster_.nodes.size(); ++node) {
        const Enrolled& self = roster_.nodes[node];
        if (!roster_.isOnline(node) || asking_.contains(node) ||
            (self.presence.reachable && roster_.strand.now() < next_[node])) {
            continue;
        }
        if (asking_.size() < atOnce) {
            ask(node);
        } else if (!self.presence.reachable) {
            untried_.push_back(node);
        }
    }
}

void Prober::ask(std::size_t node) {
    const Enrolled& self = roster_.nodes[node];
    if (!self.record.address) {
        return;
    }
    const Endpoint address = *self.record.address;
    auto& requester = asking_[node];
    requester = std::make_unique<Requester>(
        roster_.strand, transport_.dial(address, {Role::Node, self.id().text()}),
        [this, node, address](const Error&) { conclude(node, address, false); });
    proto::Frame frame;
    frame.mutable_probe();
    requester->ask(frame,
                   [this, node, address](const proto::Frame&) { conclude(node, address, true); });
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
    if (!untried_.empty()) {
        const std::size_t next = untried_.back();
        untried_.pop_back();
        ask(next);
    }
}

} // namespace centipede
