// Questions to one peer, answered in order, each within a time limit. Owned by one strand; it may
// be destroyed from inside its own callbacks.
#pragma once

#include "core/net/channel.hpp"

#include <deque>

namespace centipede {

class Requester {
public:
    static constexpr Duration answerTimeout = 8s;

    using OnAnswer = std::function<void(proto::Frame& answer)>;

    /// After `onFailed` there are no more answers. A refusal is a failure.
    Requester(Strand& strand, std::unique_ptr<Connection> connection,
              std::function<void(const Error&)> onFailed);

    void ask(const proto::Frame& question, OnAnswer onAnswer);

private:
    void receive(proto::Frame& answer);
    void awaitAnswer();
    void giveUp(const Error& why);

    std::function<void(const Error&)> onFailed_;
    std::deque<OnAnswer> awaited_;
    Timer deadline_;
    std::unique_ptr<Channel> channel_;
};

} // namespace centipede
