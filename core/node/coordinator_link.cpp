#include "core/node/coordinator_link.hpp"

#include "core/base/log.hpp"
#include "core/node/messages.hpp"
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
    if (!channel_) {
        channel_ = std::make_unique<Channel>(
            strand_, transport_.dial(coordinator_, coordinatorIdentity()),
            Channel::Events{.onMessage = std::bind_front(&CoordinatorLink::receive, this),
                            .onClosed = std::bind_front(&CoordinatorLink::retryLater, this)});
    }
    proto::Frame frame;
    events_.fillReport(*frame.mutable_report());
    channel_->send(frame);
    timer_.start(heartbeatInterval, [this] { beat(); });
}

void CoordinatorLink::receive(const proto::Frame& frame) {
    auto assignment = frame.has_assignment()
                          ? fromMessage(frame.assignment())
                          : fail(Fault::Corrupt, "it sent something other than an assignment");
    if (!assignment) {
        retryLater(assignment.error());
        return;
    }
    backoff_.reset();
    events_.onAssignment(std::move(*assignment));
}

void CoordinatorLink::retryLater(const Error& why) {
    log(why.fault == Fault::Unavailable ? LogLevel::Debug : LogLevel::Warning,
        "lost the coordinator: {}", why.message);
    channel_.reset();
    timer_.start(backoff_.next(), [this] { beat(); });
}

} // namespace centipede
