#include "core/node/leader_search.hpp"

#include "core/proto/wire.pb.h"

#include <map>
#include <set>

namespace centipede {
namespace {

constexpr Duration betweenDials = 250ms;

class LeaderSearch final : public Connection {
public:
    LeaderSearch(Strand& strand, Transport& transport, std::set<Endpoint> addresses,
                 Duration patience)
        : transport_(transport),
          addresses_(std::move(addresses)),
          roundsLeft_(patience / betweenDials),
          timer_(strand) {}

    void start(Events events) override {
        events_ = std::make_shared<Events>(std::move(events));
        dialTheRest();
    }

    void send(std::string frame) override {
        if (leader_) {
            leader_->send(std::move(frame));
        } else {
            waiting_.push_back(std::move(frame));
        }
    }

    [[nodiscard]] SegmentCounts segments() const override {
        return leader_ ? leader_->segments() : SegmentCounts();
    }

private:
    void dialTheRest() {
        proto::Frame greeting;
        greeting.mutable_probe();
        for (const Endpoint& address : addresses_) {
            if (std::unique_ptr<Connection>& line = trying_[address]; !line) {
                line = transport_.dial(address, coordinatorIdentity());
                line->start({.onFrame = std::bind_front(&LeaderSearch::receive, this, address),
                             .onClosed = std::bind_front(&LeaderSearch::lose, this, address)});
                line->send(greeting.SerializeAsString());
            }
        }
        timer_.start(betweenDials, [this] {
            if (--roundsLeft_ > 0) {
                dialTheRest();
            } else {
                trying_.clear();
                std::shared_ptr(events_)->onClosed(why_);
            }
        });
    }

    void receive(const Endpoint& from, std::string bytes) {
        if (leader_) {
            std::shared_ptr(events_)->onFrame(std::move(bytes));
        } else if (proto::Frame frame; frame.ParseFromString(bytes) && frame.has_probe()) {
            leader_ = std::move(trying_[from]);
            trying_.clear();
            timer_.cancel();
            for (std::string& held : std::exchange(waiting_, {})) {
                leader_->send(std::move(held));
            }
        }
    }

    void lose(const Endpoint& at, const Error& why) {
        if (leader_) {
            std::shared_ptr(events_)->onClosed(why);
            return;
        }
        why_ = why.fault == Fault::Unavailable ? why_ : why;
        trying_[at].reset();
    }

    Transport& transport_;
    std::set<Endpoint> addresses_;
    Duration::rep roundsLeft_;
    /// Shared, so that a handler outlives a connection that it destroys.
    std::shared_ptr<Events> events_;
    std::vector<std::string> waiting_;
    Error why_{Fault::Unavailable, "none of the site's coordinators leads"};
    Timer timer_;
    std::map<Endpoint, std::unique_ptr<Connection>> trying_;
    std::unique_ptr<Connection> leader_;
};

} // namespace

std::unique_ptr<Connection> dialCoordinator(Strand& strand, Transport& transport,
                                            const Endpoint& usual,
                                            std::span<const Endpoint> standbys, Duration patience) {
    if (standbys.empty()) {
        return transport.dial(usual, coordinatorIdentity());
    }
    std::set<Endpoint> addresses(standbys.begin(), standbys.end());
    addresses.insert(usual);
    return std::make_unique<LeaderSearch>(strand, transport, std::move(addresses), patience);
}

} // namespace centipede
