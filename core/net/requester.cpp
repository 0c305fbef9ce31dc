#include "core/net/requester.hpp"

#include "core/base/text.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {

Requester::Requester(Strand& strand, std::unique_ptr<Connection> connection,
                     std::function<void(const Error&)> onFailed)
    : onFailed_(std::move(onFailed)),
      deadline_(strand),
      channel_(std::make_unique<Channel>(
          strand, std::move(connection),
          Channel::Events{.onMessage = std::bind_front(&Requester::receive, this),
                          .onClosed = std::bind_front(&Requester::giveUp, this)})) {}

void Requester::ask(const proto::Frame& question, OnAnswer onAnswer) {
    if (!channel_) {
        return;
    }
    channel_->send(question);
    awaited_.push_back(std::move(onAnswer));
    if (!deadline_.isRunning()) {
        awaitAnswer();
    }
}

void Requester::awaitAnswer() {
    deadline_.start(answerTimeout,
                    [this] { giveUp({Fault::Unavailable, "it did not answer in time"}); });
}

void Requester::receive(proto::Frame& answer) {
    if (answer.has_refusal()) {
        giveUp({Fault::Refused, printable(answer.refusal().reason(), 500)});
        return;
    }
    if (awaited_.empty()) {
        giveUp({Fault::Corrupt, "it answered a question that was not asked"});
        return;
    }
    const OnAnswer onAnswer = std::move(awaited_.front());
    awaited_.pop_front();
    deadline_.cancel();
    if (!awaited_.empty()) {
        awaitAnswer();
    }
    onAnswer(answer);
}

void Requester::giveUp(const Error& why) {
    channel_.reset();
    deadline_.cancel();
    awaited_.clear();
    std::exchange(onFailed_, nullptr)(why);
}

} // namespace centipede
