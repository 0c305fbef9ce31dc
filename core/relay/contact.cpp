#include "core/relay/contact.hpp"

#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

/// A dial is short, so that a node which comes within reach is soon found.
constexpr Duration dialPatience = 3s;
/// Beyond the time that the bytes take. The other node may have to sync.
constexpr Duration exchangePatience = 4s;
constexpr double slowestBytesPerSecond = 16e3;
constexpr double fastestBytesPerSecond = 2e6;
/// Older history counts for less.
constexpr double longestHistoryS = 6 * 3600;

} // namespace

void Contact::ask(proto::Exchange question, const Dial& dial) {
    proto::Frame frame;
    *frame.mutable_exchange() = std::move(question);
    askedAt_ = strand_.now();
    askedBytes_ = static_cast<double>(frame.ByteSizeLong());
    if (!up_) {
        channel_ = std::make_unique<Channel>(
            strand_, dial(),
            Channel::Events{.onMessage = std::bind_front(&Contact::receive, this),
                            .onClosed = [this](const Error&) { lose(); }});
    }
    deadline_.start(up_ ? exchangePatience + fromSeconds(3 * askedBytes_ / bytesPerSecond_)
                        : dialPatience,
                    [this] {
                        if (askedBytes_ > bytesPerSecond_ / 2) {
                            bytesPerSecond_ = std::max(bytesPerSecond_ / 2, slowestBytesPerSecond);
                        }
                        lose();
                    });
    channel_->send(frame);
}

void Contact::receive(const proto::Frame& frame) {
    if (!frame.has_exchange() || !isAsking()) {
        lose();
        return;
    }
    deadline_.cancel();
    const double took = std::max(toSeconds(strand_.now() - askedAt_), 1e-4);
    if (askedBytes_ > bytesPerSecond_ / 2) {
        bytesPerSecond_ =
            std::clamp(askedBytes_ / took, slowestBytesPerSecond, fastestBytesPerSecond);
    }
    if (!up_) {
        account();
        up_ = seen_ = true;
        trip_ = took;
    }
    trip_ = std::min(trip_, took);
    onAnswer_(&frame.exchange());
}

void Contact::lose() {
    const SteadyTime since = downSince_.value_or(isAsking() ? askedAt_ : strand_.now());
    downSince_.reset();
    hangUp();
    downSince_ = since;
    failedTry_ = askedAt_;
    onAnswer_(nullptr);
}

void Contact::hangUp() {
    account();
    up_ = false;
    deadline_.cancel();
    channel_.reset();
}

void Contact::account() {
    const double gap = toSeconds(downFor());
    measured_ += up_ ? toSeconds(strand_.now() - upSince_) : gap;
    squaredGaps_ += gap * gap;
    if (measured_ > longestHistoryS) {
        squaredGaps_ *= longestHistoryS / std::exchange(measured_, longestHistoryS);
    }
    downSince_.reset();
    upSince_ = strand_.now();
}

std::optional<double> Contact::wait() const {
    const double gap = toSeconds(downFor());
    const double measured = measured_ + (up_ ? toSeconds(strand_.now() - upSince_) : gap);
    return seen_ ? std::optional((squaredGaps_ + gap * gap) / (2 * std::max(measured, 1.0)))
                 : std::nullopt;
}

} // namespace centipede
