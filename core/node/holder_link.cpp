#include "core/node/holder_link.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

constexpr std::size_t windowBytes = 2 * mebibyte;
/// For each of the holder's group syncs: some sixteen times as fast as real time.
constexpr std::size_t backlogPartsInFlight = 8;
constexpr std::size_t backlogBytesInFlight = 256 * kibibyte;
constexpr Duration betweenTimings = 10s;

} // namespace

void toMessage(Shard shard, WallTime now, proto::Store& message) {
    const Duration age = shard.header->timeUncertain ? Duration() : now - shard.header->time.to;
    message.set_age_seconds(static_cast<std::uint32_t>(
        std::clamp<std::int64_t>(age / 1s, 0, std::numeric_limits<std::int32_t>::max())));
    toMessage(std::move(shard), *message.mutable_shard());
}

HolderLink::HolderLink(Strand& strand, Transport& transport, Spool& spool, CameraId holder)
    : strand_(strand),
      transport_(transport),
      spool_(spool),
      holder_(std::move(holder)),
      retry_(strand) {}

void HolderLink::setAddress(const Endpoint& address) {
    if (address_ != address) {
        address_ = address;
        problem_.clear();
        disconnect();
        retry_.cancel();
        backoff_.reset();
    }
    pump();
}

std::optional<Spool::Parcel> HolderLink::nextParcel() {
    auto parcel = spool_.next(holder_, newestSent_);
    if (!parcel && (!recording_ || (inFlight_.size() < backlogPartsInFlight &&
                                    inFlightBytes_ < backlogBytesInFlight))) {
        parcel = spool_.previous(holder_, oldestSent_);
    }
    if (parcel) {
        oldestSent_ = std::min(oldestSent_, parcel->ticket);
        newestSent_ = std::max(newestSent_, parcel->ticket);
    }
    return parcel;
}

void HolderLink::pump() {
    if (!waitingSince_ && spool_.backlogBytes(holder_) > 0) {
        waitingSince_ = strand_.now();
    }
    if (!channel_) {
        if (!address_ || retry_.isRunning() || spool_.backlogBytes(holder_) == 0) {
            return;
        }
        newestSent_ = spool_.newestTicket();
        oldestSent_ = newestSent_ + 1;
        channel_ = std::make_unique<Channel>(
            strand_, transport_.dial(*address_, {.role = Role::Node, .name = holder_.text()}),
            Channel::Events{.onMessage = std::bind_front(&HolderLink::receive, this),
                            .onClosed = std::bind_front(&HolderLink::retryLater, this)});
    }
    timeTripIfDue();
    while (inFlightBytes_ < windowBytes) {
        auto parcel = nextParcel();
        if (!parcel) {
            return;
        }
        const std::size_t size = parcel->shard.data.size() + parcel->shard.header.encoded().size();
        inFlight_.emplace_back(parcel->ticket, size);
        inFlightBytes_ += size;
        proto::Frame frame;
        frame.mutable_store()->set_ticket(++sent_);
        toMessage(std::move(parcel->shard), strand_.wallTime(), *frame.mutable_store());
        channel_->send(frame);
    }
}

/// Ahead of a part, and only once the holder has answered, so that neither that part nor the
/// handshake is timed.
void HolderLink::timeTripIfDue() {
    if (sent_ > inFlight_.size() && !tripBegan_ && strand_.now() >= nextTrip_) {
        tripBegan_ = strand_.now();
        nextTrip_ = strand_.now() + betweenTimings;
        proto::Frame frame;
        frame.mutable_probe();
        channel_->send(frame);
    }
}

void HolderLink::receive(const proto::Frame& frame) {
    if (frame.has_stored()) {
        acknowledge(frame.stored().ticket());
    } else if (frame.has_probe() && tripBegan_) {
        gauge_.note(strand_.now() - *std::exchange(tripBegan_, std::nullopt), channel_->segments());
    } else if (!frame.has_refusal()) {
        retryLater({Fault::Corrupt, "it sent something other than an acknowledgement"});
    } else if (frame.refusal().permanent()) {
        ++rejected_;
        log(rejected_ == 1 ? LogLevel::Info : LogLevel::Debug,
            "holder {} will not take a shard: {}", quote(holder_.text()), frame.refusal().reason());
    } else {
        retryLater({Fault::Refused, printable(frame.refusal().reason())});
    }
}

void HolderLink::acknowledge(std::uint64_t number) {
    // A holder can vouch only for what it was sent.
    for (; !inFlight_.empty() && sent_ - inFlight_.size() < number; inFlight_.pop_front()) {
        spool_.acknowledge(holder_, inFlight_.front().first);
        inFlightBytes_ -= inFlight_.front().second;
    }
    waitingSince_.reset();
    problem_.clear();
    backoff_.reset();
    pump();
}

void HolderLink::disconnect() {
    channel_.reset();
    inFlight_.clear();
    inFlightBytes_ = 0;
    sent_ = 0;
    gauge_ = {};
    tripBegan_.reset();
    nextTrip_ = {};
}

void HolderLink::retryLater(const Error& why) {
    problem_ = fmt::format("holder {}: {}", quote(holder_.text()), why.message);
    log(LogLevel::Debug, "{}", problem_);
    disconnect();
    retry_.start(backoff_.next(), [this] { pump(); });
}

} // namespace centipede
