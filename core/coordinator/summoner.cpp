#include "core/coordinator/summoner.hpp"

namespace centipede {

void Summoner::review() {
    constexpr std::size_t atOnce = 64;
    constexpr Duration betweenRounds = 5s;
    const std::optional<Tenure>& tenure = roster_.settings.live->tenure;
    if (!tenure || roster_.charter.replication().seats().empty() ||
        roster_.strand.now() < nextRound_) {
        return;
    }
    for (; next_ < roster_.nodes.size() && calling_.size() < atOnce; ++next_) {
        const std::optional<Endpoint>& address = roster_.nodes[next_].record.address;
        if (address && !roster_.isOnline(next_) && !roster_.isRevoked(next_) &&
            !calling_.contains(next_)) {
            call(next_, *address, tenure->address);
        }
    }
    if (next_ == roster_.nodes.size()) {
        next_ = 0;
        nextRound_ = roster_.strand.now() + betweenRounds;
    }
}

void Summoner::call(std::size_t node, const Endpoint& at, const Endpoint& own) {
    const auto hangUp = [this, node](const auto&) { calling_.erase(node); };
    auto& requester = calling_[node];
    requester = std::make_unique<Requester>(
        roster_.strand, transport_.dial(at, {Role::Node, roster_.nodes[node].id().text()}), hangUp);
    proto::Frame frame;
    toMessage(own, *frame.mutable_summons());
    requester->ask(frame, hangUp);
}

} // namespace centipede
