#include "core/node/holder_link.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr std::size_t windowBytes = 2 * mebibyte;

} // namespace

HolderLink::HolderLink(Strand& strand, Transport& transport, Spool& spool, CameraId holder)
    : strand_(strand),
      transport_(transport),
      spool_(spool),
      holder_(std::move(holder)),
      retry_(strand) {}

void HolderLink::setAddress(const Endpoint& address) {
    if (address_ != address) {
        address_ = address;
        disconnect();
        retry_.cancel();
        backoff_.reset();
    }
    pump();
}

void HolderLink::pump() {
    if (!channel_) {
        if (!address_ || retry_.isRunning() || spool_.backlogBytes(holder_) == 0) {
            return;
        }
        channel_ = std::make_unique<Channel>(
            strand_, transport_.dial(*address_, {.role = Role::Node, .name = holder_.text()}),
            Channel::Events{.onMessage = std::bind_front(&HolderLink::receive, this),
                            .onClosed = std::bind_front(&HolderLink::retryLater, this)});
    }
    while (inFlightBytes_ < windowBytes) {
        auto parcel = spool_.next(holder_, inFlight_.empty() ? 0 : inFlight_.back().first);
        if (!parcel) {
            return;
        }
        const std::size_t size = parcel->shard.data.size() + parcel->shard.header.encoded().size();
        inFlight_.emplace_back(parcel->ticket, size);
        inFlightBytes_ += size;
        proto::Frame frame;
        frame.mutable_store()->set_ticket(parcel->ticket);
        toMessage(std::move(parcel->shard), *frame.mutable_store()->mutable_shard());
        channel_->send(frame);
    }
}

void HolderLink::receive(const proto::Frame& frame) {
    if (frame.has_stored()) {
        acknowledge(frame.stored().ticket());
    } else if (!frame.has_refusal()) {
        retryLater({Fault::Corrupt, "it sent something other than an acknowledgement"});
    } else if (frame.refusal().permanent()) {
        ++rejected_;
        log(LogLevel::Warning, "holder {} will not take a shard: {}", quote(holder_.text()),
            frame.refusal().reason());
    } else {
        retryLater({Fault::Refused, printable(frame.refusal().reason())});
    }
}

void HolderLink::acknowledge(Ticket ticket) {
    // A holder can vouch only for what it was sent.
    Ticket confirmed = 0;
    for (; !inFlight_.empty() && inFlight_.front().first <= ticket; inFlight_.pop_front()) {
        confirmed = inFlight_.front().first;
        inFlightBytes_ -= inFlight_.front().second;
    }
    spool_.acknowledge(holder_, confirmed);
    problem_.clear();
    backoff_.reset();
    pump();
}

void HolderLink::disconnect() {
    channel_.reset();
    inFlight_.clear();
    inFlightBytes_ = 0;
}

void HolderLink::retryLater(const Error& why) {
    problem_ = fmt::format("holder {}: {}", quote(holder_.text()), why.message);
    log(LogLevel::Debug, "{}", problem_);
    disconnect();
    retry_.start(backoff_.next(), [this] { pump(); });
}

} // namespace centipede
