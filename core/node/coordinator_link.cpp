#include "core/node/coordinator_link.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

CoordinatorLink::CoordinatorLink(Strand& strand, Transport& transport, Endpoint coordinator,
                                 Events events)
    : strand_(strand),
      transport_(transport),
      coordinator_(std::move(coordinator)),
      events_(std::move(events)),
      timer_(strand) {}

void CoordinatorLink::beat() {
    const bool first = !channel_;
    if (first) {
        channel_ = std::make_unique<Channel>(
            strand_, transport_.dial(coordinator_, coordinatorIdentity()),
            Channel::Events{.onMessage = std::bind_front(&CoordinatorLink::receive, this),
                            .onClosed = std::bind_front(&CoordinatorLink::retryLater, this)});
    }
    proto::Frame frame;
    events_.fillReport(*frame.mutable_report(), first);
    channel_->send(frame);
    timer_.start(heartbeatInterval, [this] { beat(); });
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
    timer_.start(backoff_.next(), [this] { beat(); });
}

} // namespace centipede
