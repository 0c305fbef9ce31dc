// A link to one node that may come and go: one question at a time, and a measure of how long it
// keeps a bundle waiting. Owned by one strand.
#pragma once

#include "core/net/channel.hpp"
#include "core/proto/relay.pb.h"

namespace centipede {

class Contact {
public:
    using Dial = std::function<std::unique_ptr<Connection>()>;
    /// With null if the link has failed, which it may do between questions too.
    using OnAnswer = std::function<void(const proto::Exchange*)>;

    Contact(Strand& strand, OnAnswer onAnswer)
        : strand_(strand), onAnswer_(std::move(onAnswer)), deadline_(strand) {}

    /// It dials only if it is not up.
    void ask(proto::Exchange question, const Dial& dial);
    /// It is not measured again until the next question.
    void hangUp();

    [[nodiscard]] bool isAsking() const { return deadline_.isRunning(); }
    /// It is neither while it has yet to be tried.
    [[nodiscard]] bool isUp() const { return up_; }
    [[nodiscard]] bool isDown() const { return downSince_.has_value(); }
    [[nodiscard]] Duration downFor() const {
        return strand_.now() - downSince_.value_or(strand_.now());
    }
    /// It is down, and has been tried again since the other came up.
    [[nodiscard]] bool hasFailedBeside(const Contact& other) const {
        return isDown() && other.up_ && failedTry_ >= other.upSince_;
    }
    /// The mean, over all the moments at which it was measured, of the seconds until it was next
    /// up. Nothing if it never was.
    [[nodiscard]] std::optional<double> wait() const;
    [[nodiscard]] double tripSeconds() const { return trip_; }
    /// About a second's worth.
    [[nodiscard]] std::size_t batchBytes() const {
        return static_cast<std::size_t>(bytesPerSecond_);
    }

private:
    void receive(const proto::Frame& frame);
    void lose();
    /// Adds the time since the last change to the history.
    void account();

    Strand& strand_;
    OnAnswer onAnswer_;
    bool up_ = false;
    bool seen_ = false;
    std::optional<SteadyTime> downSince_;
    SteadyTime upSince_;
    double measured_ = 0;
    double squaredGaps_ = 0;
    double trip_ = 0;
    double bytesPerSecond_ = 64e3;
    SteadyTime askedAt_;
    SteadyTime failedTry_;
    double askedBytes_ = 0;
    Timer deadline_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
