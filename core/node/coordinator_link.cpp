#include "core/node/coordinator_link.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr Duration leaderSilentAfter = 2500ms;

} // namespace

CoordinatorLink::CoordinatorLink(Strand& strand, Transport& transport, Endpoint coordinator,
                                 Events events)
    : strand_(strand),
      transport_(transport),
      coordinator_(std::move(coordinator)),
      events_(std::move(events)),
      timer_(strand) {}

void CoordinatorLink::dial() {
    channel_ = std::make_unique<Channel>(
        strand_, dialAnother(),
        Channel::Events{.onMessage = std::bind_front(&CoordinatorLink::receive, this),
                        .onClosed = std::bind_front(&CoordinatorLink::retryLater, this)});
    reported_ = false;
    unansweredSince_.reset();
    gauge_ = {};
    searching_ = !standbys_.empty();
    if (searching_) {
        proto::Frame frame;
        frame.mutable_probe();
        channel_->send(frame);
    }
}

void CoordinatorLink::beat() {
    if (!channel_) {
        dial();
    }
    if (searching_) {
        return;
    }
    if (unansweredSince_ && strand_.now() - *unansweredSince_ > leaderSilentAfter) {
        retryLater({Fault::Unavailable, "it has stopped answering"});
        return;
    }
    proto::Frame frame;
    events_.fillReport(*frame.mutable_report(), !std::exchange(reported_, true));
    if (!standbys_.empty()) {
        frame.mutable_report()->set_sent(strand_.now().time_since_epoch().count());
        unansweredSince_ = unansweredSince_.value_or(strand_.now());
    }
    channel_->send(frame);
    timer_.start(heartbeatInterval, [this] { beat(); });
}

void CoordinatorLink::setStandbys(std::vector<Endpoint> standbys) {
    standbys_ = std::move(standbys);
}

void CoordinatorLink::addStandby(const Endpoint& address) {
    if (standbys_.size() < 2 * mostCoordinators && !std::ranges::contains(standbys_, address)) {
        standbys_.push_back(address);
    }
}

void CoordinatorLink::send(const proto::Frame& frame) {
    if (channel_) {
        channel_->send(frame);
    }
}

void CoordinatorLink::reconnect() {
    retryLater({Fault::Unavailable, "its certificate is renewed"});
}

void CoordinatorLink::receive(const proto::Frame& frame) {
    heard_ = strand_.now();
    unansweredSince_.reset();
    if (frame.has_probe() && std::exchange(searching_, false)) {
        beat();
        return;
    }
    if (frame.has_tick()) {
        gauge_.note(strand_.now() - SteadyTime(Duration(frame.tick().sent())),
                    channel_->segments());
    }
    const Status taken = frame.has_refusal()
                             ? fail(Fault::Refused, "{}", printable(frame.refusal().reason(), 300))
                             : events_.onMessage(frame);
    if (taken) {
        backoff_.reset();
        complained_ = false;
    } else {
        retryLater(taken.error());
    }
}

void CoordinatorLink::retryLater(const Error& why) {
    const LogLevel level = why.fault == Fault::Unavailable ? LogLevel::Info : LogLevel::Warning;
    log(std::exchange(complained_, true) ? LogLevel::Debug : level, "lost the coordinator: {}",
        why.message);
    channel_.reset();
    // A search has waited already.
    timer_.start(std::exchange(searching_, false) ? Duration() : backoff_.next(),
                 [this] { beat(); });
}

} // namespace centipede
